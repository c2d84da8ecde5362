#include "shader/shader.h"

#include "shader/compile.h"
#include "shader/source.h"
#include "shader/spirv.h"

#include <string.h>

/* The float controls that GLSL could not declare. */
static void add_controls(struct arena *arena, const struct shader_params *params,
                         struct shader_module *module)
{
    const struct spec *spec = params->spec;
    enum format_id own = op_format_id(spec->op);
    for (unsigned control = 0; control < CONTROL_NO_FAST_MATH; control++)
        for (unsigned format = 0; format < FORMAT_COUNT && (spec->controls & BIT(control)); format++)
            if (format != own && (device_control_formats(params->device, control, own) & BIT(format)))
                spirv_add_control(arena, control, formats[format].bits, module);
    if (spec->controls & BIT(CONTROL_NO_FAST_MATH))
        spirv_forbid_fast_math(arena, formats[own].bits, module);
}

static bool build_module(struct arena *arena, const struct shader_params *params, enum stage stage,
                         struct shader_module *module, struct error *error)
{
    const struct spec *spec = params->spec;
    if (!compile_glsl(arena, stage, spec->expression ? spec->expression : spec->function, module, error))
        return false;
    if (stage != spec->stage)
        return true;
    add_controls(arena, params, module);
    /* The driver is under test, so a compiler that folded a constant first would hide it. */
    if (!spec->expression && !spec->function && !spec->identity &&
        !spirv_has_operation(module, op_is_root(spec->op)))
        return FAIL_UNFINISHED(error, "glslang left no %s in the shader", op_names[spec->op]);
    return true;
}

bool shader_build(struct arena *arena, const struct shader_params *params, struct shader *shader,
                  struct error *error)
{
    *shader = (struct shader){.spec = *params->spec};
    if (params->constant_count > SHADER_MAX_CONSTANTS)
        return FAIL_USAGE(error, "a shader takes at most %d constant operands", SHADER_MAX_CONSTANTS);
    if (!source_generate(arena, params, shader->modules, error))
        return false;
    for (unsigned stage = 0; stage < STAGE_COUNT; stage++) {
        struct shader_module *module = &shader->modules[stage];
        if (!module->glsl)
            continue;
        if (!build_module(arena, params, stage, module, error))
            return false;
        shader->features |= spirv_features(module) | (stage == STAGE_COMPUTE ? 0 : BIT(FEATURE_GRAPHICS));
        shader->digest = shader->digest * 31 + text_digest(module->glsl, strlen(module->glsl));
    }
    return true;
}

const char *shader_obstacle(struct arena *arena, const struct shader *shader, const struct device *device)
{
    unsigned features = shader->features & ~device->features;
    unsigned controls =
        shader->spec.controls & ~device_usable_controls(device, op_format_id(shader->spec.op));
    if (!features && !controls)
        return NULL;
    struct text text = {0};
    text_add(&text, "the device lacks ");
    names_add_set(&text, features ? feature_names : control_names, features ? features : controls, " and ");
    return text_finish(&text, arena);
}

size_t shader_item_values(const struct spec *spec)
{
    if (spec->picture)
        return 1;
    bool whole_register = spec->stage != STAGE_COMPUTE || spec->instruction;
    return whole_register ? SHADER_ITEM_BYTES / format_bytes(op_format(spec->op)) : spec->width;
}

size_t shader_granule(const struct spec *spec)
{
    if (spec->operand == OPERAND_PUSH)
        return spec->width;
    /* A constant is chosen by its index in the batch, so all of them go in one. */
    if (spec->operand == OPERAND_CONSTANT)
        return rounded_up(SHADER_MAX_CONSTANTS, (size_t)spec->width * SHADER_GROUP_SIZE);
    return shader_item_values(spec) * (spec->stage == STAGE_COMPUTE ? SHADER_GROUP_SIZE : SHADER_TARGET_SIDE);
}

size_t shader_batch_limit(const struct spec *spec)
{
    if (spec->stage != STAGE_COMPUTE)
        return shader_granule(spec) * SHADER_TARGET_SIDE;
    if (spec->operand == OPERAND_UNIFORM)
        return SHADER_UNIFORM_BYTES / format_bytes(op_format(spec->op));
    if (spec->operand == OPERAND_CONSTANT)
        return shader_granule(spec);
    /* Every device takes 65,535 work groups. A push constant takes a dispatch for each vector. */
    return shader_granule(spec) * (spec->operand == OPERAND_PUSH ? 1024 : 32768);
}
