#include "run/control.h"

#include "numeric/value_print.h"

/* The verdict that has the case fail a required contract in every reading, or NULL. */
static const struct verdict *find_accusation(const struct result *result, const struct case_result *item)
{
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct verdict *failing = NULL;
        bool excused = !contract_result_requires(&result->contracts[i], item->spec.op);
        for (size_t j = 0; j < item->measurement.verdict_count; j++) {
            const struct verdict *verdict = &item->measurement.verdicts[j];
            if (contract_result_covers(&result->contracts[i], verdict)) {
                failing = verdict;
                excused |= !verdict->failed;
            }
        }
        if (failing && !excused)
            return failing;
    }
    return NULL;
}

/* Whether a sound harness may hand `input` on as `output`. */
static bool may_carry_as(const struct spec *spec, uint64_t input, uint64_t output)
{
    const struct format *format = op_format(spec->op);
    const unsigned preserving = BIT(CONTROL_SIGNED_ZERO_INF_NAN) | BIT(CONTROL_NO_FAST_MATH);
    if (value_canonical(format, input) == value_canonical(format, output))
        return true;
    if (value_is_denormal(format, input))
        return !value_magnitude(format, output);
    if (spec_binding_controls(spec) & preserving)
        return false;
    return !value_is_finite(format, input) || !value_magnitude(format, input | output);
}

static bool check_failure(struct session *session, struct prepared *control, const struct failure *failure,
                          const char **fault, struct error *error)
{
    const struct spec *spec = &control->program->spec;
    const struct format *format = op_format(spec->op);
    uint64_t granule = control->program->granule;
    uint64_t offset = failure->position % granule;
    const void *outputs = session_read(session, control, failure->position - offset, granule, error);
    if (!outputs)
        return false;
    uint64_t output = values_get(format, outputs, (size_t)offset);
    uint64_t operand =
        spec->identity_numerator ? failure->pair.operands[ARG_A] : failure->pair.operands[ARG_X];
    if (!may_carry_as(spec, operand, output))
        *fault =
            arena_printf(session->arena,
                         "an error of the test harness, so %s is not judged: with no operation in it, "
                         "the same shader turns %s into %s",
                         op_names[spec->op], value_hex(format, operand).text, value_hex(format, output).text);
    return true;
}

static bool run_control(struct session *session, const struct spec *spec, const struct inputs *inputs,
                        const struct verdict *verdict, const char **fault, struct error *error)
{
    struct prepared control;
    bool ok = session_prepare(session, spec, inputs, &control, error);
    for (size_t i = 0; ok && !control.obstacle && !*fault && i < verdict->failure_count; i++)
        ok = check_failure(session, &control, &verdict->failures[i], fault, error);
    session_release(session, &control);
    return ok;
}

bool control_check(struct session *session, const struct case_result *item, const struct inputs *inputs,
                   const char **fault, struct error *error)
{
    const struct verdict *verdict = find_accusation(session->result, item);
    struct spec spec = item->spec;
    if (!verdict || spec.expression || spec.function || spec.instruction)
        return true;
    spec.identity = true;
    if (!run_control(session, &spec, inputs, verdict, fault, error))
        return false;
    spec.identity_numerator = true;
    return !inputs->numerators || run_control(session, &spec, inputs, verdict, fault, error);
}
