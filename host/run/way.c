#include "run/way.h"

#include "contract/loss.h"
#include "numeric/value_print.h"

/* The control can't tell at which end -0 was lost. If rcp tells the zeros apart, it was not on the way in. */
static bool check_minus_zero(struct session *session, struct spec spec, struct way *way, struct error *error)
{
    const struct inputs *zeros = input_cache_get(&session->inputs, "values:0,-0", spec.op, error);
    const uint64_t *outputs = NULL;
    const char *obstacle = NULL;
    spec.identity = false;
    if (!zeros || !session_outputs(session, &spec, zeros, &outputs, &obstacle, error))
        return false;
    if (!outputs || outputs[0] == outputs[1])
        way->losses |= BIT(LOSS_MINUS_ZERO_INPUT);
    return true;
}

static void compare(struct arena *arena, const struct spec *spec, uint64_t input, uint64_t output,
                    struct way *way)
{
    const struct format *format = op_format(spec->op);
    unsigned losses = value_is_nan(format, input) && value_is_nan(format, output)
                          ? BIT(LOSS_NAN_PAYLOAD)
                          : losses_of_value(format, input);
    if (input == output)
        return;
    way->losses |= losses;
    if (!losses_can_be_set_aside(losses, spec->op))
        way->fault =
            arena_printf(arena,
                         "an error of the test harness, so nothing is judged: a %s shader that only "
                         "moves values turns %s into %s",
                         spec->profile, value_hex(format, input).text, value_hex(format, output).text);
}

bool way_measure(struct session *session, const struct spec *spec, struct way *way, struct error *error)
{
    *way = (struct way){0};
    enum format_id format = op_format_id(spec->op);
    const struct shader_model *model = shader_model_find(spec->profile);
    enum op single = model->ops & BIT(OP_RCP) ? OP_RCP : OP_RSQ;
    struct spec control = spec_bytecode(format == BINARY64 ? OP_DRCP : single, model);
    control.identity = true;
    const struct inputs *inputs = input_cache_get(&session->inputs, "compact", control.op, error);
    const uint64_t *outputs = NULL;
    if (!inputs || !session_outputs(session, &control, inputs, &outputs, &way->obstacle, error))
        return false;
    for (size_t i = 0; outputs && !way->fault && i < inputs->count; i++)
        compare(session->arena, spec, inputs_value(inputs, i), outputs[i], way);
    return way->fault || !(way->losses & BIT(LOSS_MINUS_ZERO)) ||
           check_minus_zero(session, control, way, error);
}
