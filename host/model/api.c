#include "model/api.h"

const char *const api_names[] = {"vulkan", "d3d9", "d3d11", NULL};
const char *const api_titles[] = {"Vulkan", "Direct3D 9", "Direct3D 11", NULL};

bool api_is_bound_by(enum api api, const struct contract *contract)
{
    static const char *const own[][3] = {[API_D3D9] = {"d3d9"}, [API_D3D11] = {"d3d11", "d3d11-double"}};
    return !contract->custom &&
           (api == API_VULKAN ? contract->binds_driver : names_find(own[api], contract->name) >= 0);
}

bool api_choose_contracts(struct arena *arena, enum api api, const struct catalog *catalog, const char *list,
                          struct choices *choices, struct error *error)
{
    static const char *const usual[] = {
        [API_VULKAN] = NULL, [API_D3D9] = "d3d8,d3d9", [API_D3D11] = "d3d11,d3d11-double"};
    if (!catalog_choose(arena, catalog, list ? list : usual[api], choices, error))
        return false;
    if (api == API_VULKAN)
        return true;
    size_t kept = 0;
    FOR_EACH (struct choice, choice, choices->items, choices->count) {
        /* Direct3D 9 allows FLT_MAX for zero and Direct3D 8 does not, so only a user can require d3d8. */
        choice->required = list || api_is_bound_by(api, choice->contract);
        if (!api_is_bound_by(API_VULKAN, choice->contract))
            choices->items[kept++] = *choice;
        else if (names_find(text_split(arena, list, ','), "all") < 0)
            return FAIL_USAGE(error, "the contract %s does not apply to %s", choice->contract->name,
                              api_titles[api]);
    }
    choices->count = kept;
    return true;
}

enum {
    OPS_1 = BIT(OP_RCP) | BIT(OP_RSQ),
    OPS_4 = BIT(OP_RSQ) | BIT(OP_DIV) | BIT(OP_SQRT),
    OPS_5 = OPS_4 | BIT(OP_RCP) | BIT(OP_DRCP) | BIT(OP_DDIV),
};

/* clang-format off */
#define SHADER_MODELS(X) \
    X("vs_3_0", API_D3D9, STAGE_VERTEX, 3, 0, OPS_1, true) \
    X("vs_2_x", API_D3D9, STAGE_VERTEX, 2, 1, OPS_1, true) \
    X("vs_2_0", API_D3D9, STAGE_VERTEX, 2, 0, OPS_1, true) \
    X("vs_1_1", API_D3D9, STAGE_VERTEX, 1, 1, OPS_1, true) \
    X("vs_3_sw", API_D3D9, STAGE_VERTEX, 3, MINOR_SOFTWARE, OPS_1, true) \
    X("vs_2_sw", API_D3D9, STAGE_VERTEX, 2, MINOR_SOFTWARE, OPS_1, true) \
    X("cs_5_0", API_D3D11, STAGE_COMPUTE, 5, 0, OPS_5, true) \
    X("vs_5_0", API_D3D11, STAGE_VERTEX, 5, 0, OPS_5, true) \
    X("ps_5_0", API_D3D11, STAGE_PIXEL, 5, 0, OPS_5, true) \
    X("cs_4_1", API_D3D11, STAGE_COMPUTE, 4, 1, OPS_4, false) \
    X("vs_4_1", API_D3D11, STAGE_VERTEX, 4, 1, OPS_4, false) \
    X("ps_4_1", API_D3D11, STAGE_PIXEL, 4, 1, OPS_4, false) \
    X("cs_4_0", API_D3D11, STAGE_COMPUTE, 4, 0, OPS_4, true) \
    X("vs_4_0", API_D3D11, STAGE_VERTEX, 4, 0, OPS_4, true) \
    X("ps_4_0", API_D3D11, STAGE_PIXEL, 4, 0, OPS_4, true)
/* clang-format on */

#define MODEL_NAME(name, ...) name,
#define MODEL_ROW(...) {__VA_ARGS__},
const char *const shader_model_names[] = {SHADER_MODELS(MODEL_NAME) NULL};
const struct shader_model shader_models[] = {SHADER_MODELS(MODEL_ROW){0}};

const struct shader_model *shader_model_find(const char *name)
{
    int index = name ? names_find(shader_model_names, name) : -1;
    return index < 0 ? NULL : &shader_models[index];
}

unsigned shader_model_bit(const struct shader_model *model)
{
    return BIT(model - shader_models);
}

unsigned api_shader_models(enum api api)
{
    unsigned models = 0;
    for (const struct shader_model *model = shader_models; model->name; model++)
        models |= model->api == api ? shader_model_bit(model) : 0;
    return models;
}
