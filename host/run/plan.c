#include "run/plan.h"

#include <string.h>

struct planner {
    struct arena *arena;
    struct result *result;
    const struct contract_result *contract; /* whose cases are being added */
    bool quick;
};

struct spec plan_primary_spec(struct arena *arena, const struct result *result,
                              const struct contract *contract, enum op op)
{
    (void)arena;
    const struct run_options *options = &result->options;
    struct spec spec = spec_plain(op, STAGE_COMPUTE);
    spec.controls = contract->controls & result->device.controls[op_format_id(op)];
    if (options->expression || options->function) {
        spec.lowering = LOWERING_CUSTOM;
        spec.expression = options->expression;
        spec.function = options->function;
    } else {
        spec.abs = contract->abs_ops & BIT(op);
    }
    return spec;
}

/* NULL where a filter leaves it out. `set` is the input set that it takes in a quick run. */
static struct case_result *add_case(struct planner *planner, const struct spec *spec, const char *set)
{
    struct result *result = planner->result;
    const struct run_options *options = &result->options;
    const char *name = spec_name(planner->arena, spec);
    if ((options->stages && !(options->stages & BIT(spec->stage))) ||
        (options->case_glob && !text_matches_glob(name, options->case_glob)))
        return NULL;
    struct case_result *item = (struct case_result *)result_find_case(result, name);
    if (!item) {
        item = ARENA_APPEND(planner->arena, result->cases, result->case_count);
        *item = (struct case_result){
            .name = name, .spec = *spec, .inputs = planner->quick ? set : options->inputs};
    }
    if (!spec->relaxed)
        case_add_verdicts(planner->arena, item, planner->contract);
    return item;
}

static void add_primary(struct planner *planner, const struct spec *primary)
{
    struct case_result *item = add_case(planner, primary, "quick");
    if (item)
        item->primary = true;
}

static void add_stages(struct planner *planner, const struct spec *primary)
{
    const struct run_options *options = &planner->result->options;
    /* A case named in full is found in any stage, so that every name that a run can give is taken back. */
    bool named = options->case_glob && !strpbrk(options->case_glob, "*?");
    unsigned usual = planner->quick || options->case_glob ? planner->contract->contract->stages : 0;
    for (unsigned stage = STAGE_VERTEX; stage < STAGE_COUNT; stage++) {
        struct spec spec = *primary;
        spec.stage = stage;
        spec.width = spec_plain(spec.op, stage).width;
        if (named || options->stages || (usual & BIT(stage)))
            add_case(planner, &spec, "compact");
    }
}

static void for_each_primary(struct planner *planner, void (*add)(struct planner *, const struct spec *))
{
    const struct result *result = planner->result;
    for (unsigned op = 0; op < OP_COUNT; op++) {
        for (size_t i = 0; i < result->contract_count; i++) {
            planner->contract = &result->contracts[i];
            if (!(planner->contract->contract->ops & BIT(op)) ||
                (result->options.ops && !(result->options.ops & BIT(op))))
                continue;
            struct spec primary = plan_primary_spec(planner->arena, result, planner->contract->contract, op);
            add(planner, &primary);
        }
    }
}

/* A contract that binds the driver has a say on the bare operation under any other contract's float controls.
 */
static void add_binding_verdicts(struct planner *planner, const struct spec *primary)
{
    if (!planner->contract->contract->binds_driver || !spec_is_bare(primary))
        return;
    for (size_t i = 0; i < planner->result->case_count; i++) {
        struct case_result *item = &planner->result->cases[i];
        if (item->spec.op == primary->op && spec_is_bare(&item->spec) && !item->spec.relaxed)
            case_add_verdicts(planner->arena, item, planner->contract);
    }
}

static bool refuse_empty(struct arena *arena, const struct result *result, struct error *error)
{
    unsigned covered = 0;
    for (size_t i = 0; i < result->contract_count; i++)
        covered |= result->contracts[i].contract->ops;
    if (result->options.case_glob && (!result->options.ops || (covered & result->options.ops)))
        return FAIL_USAGE(error, "no case matches '%s'; `rcpcheck list` names the cases",
                          result->options.case_glob);
    struct text ops = {0};
    names_add_set(&ops, op_names, covered, ", ");
    return FAIL_USAGE(error, "no case is selected: the chosen contracts cover only %s",
                      text_finish(&ops, arena));
}

bool plan_cases(struct arena *arena, struct result *result, struct error *error)
{
    struct planner planner = {arena, result, NULL, text_equal(result->options.inputs, "quick")};
    for_each_primary(&planner, add_primary);
    for_each_primary(&planner, add_stages);
    for_each_primary(&planner, add_binding_verdicts);
    for (size_t i = 0; i < result->case_count; i++)
        case_abandon(&result->cases[i], CASE_PENDING, "not run");
    return result->case_count || refuse_empty(arena, result, error);
}
