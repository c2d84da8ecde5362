#include "behaviour/advise.h"

#include "contract/allowed.h"
#include "model/glsl.h"
#include "model/lowering.h"
#include "plan/forms.h"
#include "plan/plan.h"

struct trial {
    struct session *session;
    struct rules rules;
    unsigned stages; /* in which the contract was run */
    uint64_t tested;
    bool met;
};

static bool try_compact(struct trial *trial, const struct spec *spec, struct error *error)
{
    struct session *session = trial->session;
    const struct inputs *set = input_cache_get(&session->inputs, "compact", spec->op, error);
    const uint64_t *outputs = NULL;
    const char *skip_reason = NULL;
    if (!set || !session_outputs(session, spec, set, &outputs, &skip_reason, error))
        return false;
    struct arena scratch = {0};
    const uint64_t *inputs = inputs_widened(&scratch, set);
    trial->met = outputs != NULL;
    for (size_t i = 0; trial->met && i < set->count; i++)
        trial->met = rules_judge(&trial->rules, (struct pair){{inputs[i], inputs_numerator(set, i)},
                                                              outputs[i]}) != STATUS_FAIL;
    trial->tested += set->count;
    arena_free(&scratch);
    return true;
}

static bool try_broad(struct trial *trial, const struct spec *spec, const char *name, struct error *error)
{
    struct session *session = trial->session;
    const struct inputs *set = input_cache_get(&session->inputs, name, spec->op, error);
    struct judge judge = {.op = spec->op, .rules = &trial->rules, .verdict_count = 1};
    struct measurement *measurement = judge_measurement(session->arena, &judge);
    const char *skip_reason = NULL;
    if (!set || !session_measure(session, spec, set, &judge, measurement, &skip_reason, error))
        return false;
    trial->met = measurement->verdicts->judged && !measurement->verdicts->failed;
    trial->tested += measurement->tested;
    return true;
}

/* The few inputs first, in every stage, as most guards fall there. */
static bool try_guard(struct trial *trial, const struct spec *spec, struct error *error)
{
    trial->met = true;
    trial->tested = 0;
    for (unsigned stage = 0; stage < STAGE_COUNT && trial->met; stage++) {
        struct spec staged = form_apply(&(struct form){.stage = stage}, spec);
        if ((trial->stages & BIT(stage)) && !try_compact(trial, &staged, error))
            return false;
    }
    return (!trial->met || try_broad(trial, spec, "quick", error)) &&
           (!trial->met || op_arity(spec->op) == 1 || try_broad(trial, spec, EXPONENTS, error));
}

/* The stages in which the reading was judged; none where it has not failed, or already has advice. */
static unsigned stages_to_try(const struct result *result, const struct advice *advice)
{
    if (result_find_advice(result, advice->contract, advice->reading, advice->op) ||
        result_reading_status(result, advice->contract, advice->reading, BIT(advice->op), NULL) !=
            STATUS_FAIL)
        return 0;
    unsigned stages = BIT(STAGE_COMPUTE);
    FOR_EACH (const struct case_result, item, result->cases, result->case_count)
        if (item->spec.op == advice->op && item->state == CASE_DONE &&
            case_find_verdict(item, advice->contract, advice->reading))
            stages |= BIT(item->spec.stage);
    return stages;
}

static bool advise_one(struct session *session, const struct lowerings *guards, struct advice *advice,
                       struct error *error)
{
    struct arena *arena = session->arena;
    struct result *result = session->result;
    const struct contract *contract = result_find_contract(result, advice->contract);
    struct trial trial = {.session = session, .stages = stages_to_try(result, advice)};
    trial.rules =
        rules_select(arena, &(struct rules_params){contract, advice->reading, advice->op, 0, false});
    for (const struct lowering *guard = guards->items;
         trial.stages && !trial.met && guard < guards->items + guards->count; guard++) {
        if (!(guard->ops & BIT(advice->op)))
            continue;
        struct spec spec = plan_plain_spec(&result->device, contract, advice->op);
        lowering_apply(arena, guard, &spec);
        if (!try_guard(&trial, &spec, error))
            return false;
        if (!trial.met) {
            *ARENA_APPEND(arena, advice->tried, advice->tried_count) = guard->name;
            continue;
        }
        advice->lowering = guard->name;
        advice->description = guard->description;
        advice->expression = spec.expression;
        advice->function = glsl_function(arena, spec.op, spec.expression);
        advice->case_name = spec_name(arena, &spec);
        advice->tested = trial.tested;
    }
    if (!advice->lowering && !advice->tried_count)
        return true;
    *ARENA_APPEND(arena, result->advice, result->advice_count) = *advice;
    return session_send(session, &(struct message){.kind = MESSAGE_ADVICE, .advice = advice}, error);
}

bool advise(struct session *session, struct error *error)
{
    const struct result *result = session->result;
    struct lowerings guards;
    if (!lowerings_load(session->arena, &guards, error))
        return false;
    FOR_EACH (const struct contract_result, entry, result->contracts, result->contract_count) {
        /* What breaks a contract that binds the driver is a bug to report, not to paper over. */
        for (size_t i = 0; i < contract_reading_count(entry->contract) && !entry->contract->binds_driver;
             i++) {
            for (unsigned op = 0; op < OP_COUNT; op++) {
                struct advice advice = {
                    .contract = entry->name, .reading = contract_reading_name(entry->contract, i), .op = op};
                if (!advise_one(session, &guards, &advice, error))
                    return false;
            }
        }
    }
    return true;
}
