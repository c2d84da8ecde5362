#include "plan/plan.h"

#include "model/dialect.h"
#include "model/lowering.h"
#include "plan/forms.h"

#include <string.h>

struct planner {
    struct arena *arena;
    struct result *result;
    const struct run_options *options;
    struct lowerings lowerings;
    struct forms forms;
    struct dialects dialects;
    struct profile profile;           /* where the options name one */
    const struct shader_model *model; /* through Direct3D: whose cases are being added */
    bool quick;
    bool named; /* one case, in full. It is found in any stage, so that every name a run can give is taken
                   back. */
    const struct contract_result *contract; /* whose cases are being added */
    struct error *error;
    bool failed;
};

struct spec plan_plain_spec(const struct device *device, const struct contract *contract, enum op op)
{
    struct spec spec = spec_plain(op, STAGE_COMPUTE);
    spec.controls = contract->controls & device_usable_controls(device, op_format_id(op));
    spec.abs = contract->abs_ops & BIT(op);
    return spec;
}

/* NULL where a filter leaves it out. */
static struct case_result *add_case(struct planner *planner, const struct spec *spec, const char *inputs)
{
    struct result *result = planner->result;
    const struct run_options *options = planner->options;
    const char *name = spec_name(planner->arena, spec);
    if ((options->stages && !(options->stages & BIT(spec->stage))) ||
        (options->case_glob && !text_matches_glob(name, options->case_glob)))
        return NULL;
    struct case_result *item = (struct case_result *)result_find_case(result, name);
    if (!item) {
        item = ARENA_APPEND(planner->arena, result->cases, result->case_count);
        *item = (struct case_result){.name = name, .spec = *spec, .inputs = inputs};
    }
    if (!spec->relaxed)
        case_add_verdicts(planner->arena, item, planner->contract);
    return item;
}

/* A quick run gives the broad set to primary cases only. Any other set goes to every case that is asked for.
 */
static const char *inputs_or(const struct planner *planner, const char *in_quick_run)
{
    return planner->quick ? in_quick_run : planner->options->inputs;
}

static void add_primary(struct planner *planner, const struct spec *primary)
{
    struct case_result *item = add_case(planner, primary, planner->options->inputs);
    if (item)
        item->primary = true;
}

/* A case of its own, as the quick set's inputs and fingerprint are fixed. */
static void add_exponents(struct planner *planner, const struct spec *primary)
{
    bool sampled = planner->quick && !planner->options->numerator;
    struct spec spec = *primary;
    spec.exponents = true;
    if (op_arity(spec.op) > 1 && (sampled || planner->named))
        add_case(planner, &spec, sampled ? EXPONENTS : planner->options->inputs);
}

static void add_stages(struct planner *planner, const struct spec *primary)
{
    unsigned usual =
        planner->options->profile ? BIT(planner->profile.stage) : planner->contract->contract->stages;
    for (unsigned stage = STAGE_VERTEX; stage < STAGE_COUNT; stage++) {
        struct spec spec = form_apply(&(struct form){.stage = stage}, primary);
        if (planner->named || planner->options->stages ||
            ((planner->quick || planner->options->case_glob) && (usual & BIT(stage))))
            add_case(planner, &spec, inputs_or(planner, "compact"));
    }
}

/* Forms and instructions test the driver's compiler, so a user's lowering gets them only when asked by name.
 */
static bool wants_details(const struct planner *planner, const struct spec *primary)
{
    return planner->options->case_glob || (planner->quick && text_equal(primary->lowering, LOWERING_PLAIN));
}

static void add_forms(struct planner *planner, const struct spec *primary)
{
    unsigned offered = device_usable_controls(&planner->result->device, op_format_id(primary->op));
    for (size_t i = 0; wants_details(planner, primary) && i < planner->forms.form_count; i++) {
        const struct form *form = &planner->forms.forms[i];
        if ((form->ops && !(form->ops & BIT(primary->op))) || (form->controls & ~offered) ||
            (form->binding_only && !planner->contract->contract->binds_driver))
            continue;
        struct spec spec = form_apply(form, primary);
        spec.controls = form->controls ? form->controls : spec.controls;
        add_case(planner, &spec, inputs_or(planner, form->inputs ? form->inputs : "compact"));
    }
}

static void add_meaning(struct planner *planner, const struct spec *primary,
                        const struct instruction *meaning, unsigned stages, const char *inputs, bool picture)
{
    for (unsigned stage = 0; stage < STAGE_COUNT; stage++) {
        struct spec spec = planner->model ? *primary : form_apply(&(struct form){.stage = stage}, primary);
        spec.instruction = instruction_text(planner->arena, meaning);
        spec.picture = picture;
        if (stages & BIT(stage))
            add_case(planner, &spec, inputs);
    }
}

/* Adds the instruction in each dialect of the contract that allows it. `stages` may be none, for the usual
 * one. Returns whether any does; where one forbids it, the planner's error says why. */
static bool add_instruction(struct planner *planner, const struct spec *primary,
                            const struct instruction *instruction, unsigned stages, const char *inputs,
                            bool picture)
{
    const struct shader_model *model = planner->model;
    const char *profile = model ? model->name : planner->options->profile;
    bool allowed = false;
    for (size_t i = 0; i < planner->dialects.count; i++) {
        const struct dialect *dialect = &planner->dialects.items[i];
        if (!text_equal(dialect->contract, planner->contract->name) ||
            !(dialect->ops & BIT(instruction->op)) || !dialect_has_profile(dialect, profile))
            continue;
        struct instruction meanings[DIALECT_MAX_MEANINGS];
        size_t count = dialect_interpret(dialect, instruction, meanings, planner->error);
        unsigned usual = BIT(profile ? planner->profile.stage : dialect->stage);
        unsigned chosen = model ? BIT(model->stage) : stages ? stages : usual;
        for (size_t j = 0; j < count; j++)
            add_meaning(planner, primary, &meanings[j], chosen, inputs, picture);
        allowed |= count > 0;
    }
    return allowed;
}

static void add_families(struct planner *planner, const struct spec *primary)
{
    for (size_t i = 0; wants_details(planner, primary) && i < planner->forms.family_count; i++) {
        const struct family *family = &planner->forms.families[i];
        bool listed = false;
        for (size_t j = 0; j < family->contract_count; j++)
            listed |= text_equal(family->contracts[j], planner->contract->name);
        listed &= !planner->model || !family->picture; /* only Vulkan's harness has an 8-bit target */
        for (const char **text = listed ? family_expand(planner->arena, family) : NULL;
             text && *text && !planner->failed; text++) {
            struct instruction instruction;
            planner->failed = !instruction_parse(*text, &instruction, planner->error);
            const char *inputs =
                family->picture ? arena_printf(planner->arena, "values:%s", family->picture) : "registers";
            if (!planner->failed && instruction.op == primary->op)
                add_instruction(planner, primary, &instruction, planner->named && !family->picture ? ~0U : 0,
                                inputs, family->picture);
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

/* The current contract's primary case with the run's lowering, if the run has one for the op. */
static bool find_primary(const struct planner *planner, enum op op, struct spec *spec)
{
    const struct run_options *options = planner->options;
    const struct contract *contract = planner->contract->contract;
    if (!(contract->ops & BIT(op)) || (options->ops && !(options->ops & BIT(op))))
        return false;
    *spec = plan_plain_spec(&planner->result->device, contract, op);
    if (options->expression || options->function) {
        spec->lowering = LOWERING_CUSTOM;
        spec->expression = options->expression;
        spec->function = options->function;
        spec->abs = false; /* that is now the lowering's job */
    }
    const struct lowering *guard = lowerings_find(&planner->lowerings, options->lowering, op);
    if (guard)
        lowering_apply(planner->arena, guard, spec);
    return guard || !options->lowering;
}

static void for_each_primary(struct planner *planner, void (*add)(struct planner *, const struct spec *))
{
    for (unsigned op = 0; op < OP_COUNT; op++) {
        for (size_t i = 0; i < planner->result->contract_count; i++) {
            struct spec primary;
            planner->contract = &planner->result->contracts[i];
            if (find_primary(planner, op, &primary))
                add(planner, &primary);
        }
    }
}

/* Whether the profile has the op, and the run and the contract both want it. A contract that names none of
 * the API's profiles, such as a user's own, goes with them all. */
static bool wants_model(const struct planner *planner, const struct shader_model *model, enum op op)
{
    const struct run_options *options = planner->options;
    bool names_any = false;
    bool names_this = false;
    FOR_EACH (const struct dialect, dialect, planner->dialects.items, planner->dialects.count) {
        for (size_t i = 0;
             text_equal(dialect->contract, planner->contract->name) && i < dialect->profile_count; i++) {
            const struct shader_model *named = shader_model_find(dialect->profiles[i]);
            names_any |= named && named->api == model->api;
            names_this |= named == model;
        }
    }
    return model->api == planner->result->device.api && (model->ops & BIT(op)) &&
           (names_this || !names_any) &&
           (options->profile ? text_equal(options->profile, model->name) : model->usual || planner->named) &&
           (!options->stages || (options->stages & BIT(model->stage)));
}

/* Makes the profile the planner's own, and gives the plain case in it. */
static struct spec enter_model(struct planner *planner, const struct shader_model *model,
                               const struct spec *primary)
{
    struct spec spec = spec_bytecode(primary->op, model);
    spec.abs = primary->abs;
    planner->model = model;
    return spec;
}

/* Through Direct3D: the first profile is primary, as is the first of each stage that was asked for. */
static void add_models(struct planner *planner, const struct spec *primary)
{
    unsigned covered = 0;
    for (const struct shader_model *model = shader_models; model->name; model++) {
        if (!wants_model(planner, model, primary->op))
            continue;
        struct spec spec = enter_model(planner, model, primary);
        if (!covered)
            add_primary(planner, &spec);
        else if (wants_details(planner, primary) ||
                 (planner->options->stages && !(covered & BIT(model->stage))))
            add_case(planner, &spec, inputs_or(planner, "compact"));
        if (!covered || planner->named)
            add_exponents(planner, &spec);
        covered |= BIT(model->stage);
    }
}

static void add_model_families(struct planner *planner, const struct spec *primary)
{
    for (const struct shader_model *model = shader_models; model->name; model++) {
        if (!wants_model(planner, model, primary->op))
            continue;
        struct spec spec = enter_model(planner, model, primary);
        add_families(planner, &spec);
    }
}

/* Adds a probe's instruction in the first profile that allows it, or the first of each stage asked for. */
static bool add_model_instruction(struct planner *planner, const struct spec *primary,
                                  const struct instruction *instruction)
{
    unsigned covered = 0;
    for (const struct shader_model *model = shader_models; model->name; model++) {
        if (!wants_model(planner, model, primary->op) ||
            (covered & (planner->options->stages ? BIT(model->stage) : ~0U)))
            continue;
        struct spec spec = enter_model(planner, model, primary);
        if (add_instruction(planner, &spec, instruction, 0, planner->options->inputs, false))
            covered |= BIT(model->stage);
    }
    return covered;
}

static bool start(struct planner *planner, struct arena *arena, struct result *result, struct error *error)
{
    const struct run_options *options = &result->options;
    *planner = (struct planner){.arena = arena,
                                .result = result,
                                .options = options,
                                .error = error,
                                .quick = text_equal(options->inputs, "quick"),
                                .named = options->case_glob && !strpbrk(options->case_glob, "*?")};
    return lowerings_load(arena, &planner->lowerings, error) && forms_load(arena, &planner->forms, error) &&
           dialects_load(arena, &planner->dialects, error) &&
           (!options->profile ||
            dialects_find_profile(arena, &planner->dialects, options->profile, &planner->profile, error));
}

static bool finish(const struct planner *planner)
{
    const struct result *result = planner->result;
    for (size_t i = 0; i < result->case_count; i++)
        case_abandon(&result->cases[i], CASE_PENDING, "not run");
    if (result->case_count)
        return true;
    unsigned covered = 0;
    for (size_t i = 0; i < result->contract_count; i++)
        covered |= result->contracts[i].contract->ops;
    if (result->options.case_glob && (!result->options.ops || (covered & result->options.ops)))
        return FAIL_USAGE(planner->error, "no case matches '%s'; `rcpcheck list` names the cases",
                          result->options.case_glob);
    if (result->device.api != API_VULKAN)
        return FAIL_USAGE(planner->error,
                          "no case is selected: %s has no such op in these stages, profiles and contracts; "
                          "`rcpcheck list --api %s` names the cases",
                          api_titles[result->device.api], api_names[result->device.api]);
    struct text ops = {0};
    names_add_set(&ops, op_names, covered, ", ");
    return FAIL_USAGE(planner->error, "no case is selected: the chosen contracts cover only %s",
                      text_finish(&ops, planner->arena));
}

bool plan_cases(struct arena *arena, struct result *result, struct error *error)
{
    struct planner planner;
    if (!start(&planner, arena, result, error))
        return false;
    if (result->device.api != API_VULKAN) {
        for_each_primary(&planner, add_models);
        for_each_primary(&planner, add_model_families);
        return !planner.failed && finish(&planner);
    }
    for_each_primary(&planner, add_primary);
    for_each_primary(&planner, add_exponents);
    for_each_primary(&planner, add_stages);
    for_each_primary(&planner, add_forms);
    for_each_primary(&planner, add_families);
    for_each_primary(&planner, add_binding_verdicts);
    return !planner.failed && finish(&planner);
}

bool plan_instruction(struct arena *arena, struct result *result, const struct instruction *instruction,
                      struct error *error)
{
    struct planner planner;
    if (!start(&planner, arena, result, error))
        return false;
    error_format(error, EXIT_USAGE, "none of the chosen contracts has the instruction %s",
                 op_names[instruction->op]);
    bool allowed = false;
    for (size_t i = 0; i < result->contract_count; i++) {
        struct spec primary;
        planner.contract = &result->contracts[i];
        if (!find_primary(&planner, instruction->op, &primary))
            continue;
        if (result->device.api != API_VULKAN)
            allowed |= add_model_instruction(&planner, &primary, instruction);
        else
            allowed |= add_instruction(&planner, &primary, instruction, result->options.stages,
                                       result->options.inputs, false);
    }
    return allowed && finish(&planner);
}
