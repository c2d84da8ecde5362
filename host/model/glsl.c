#include "model/glsl.h"

#include "base/embedded.h"

#include <string.h>

const char *glsl_type(enum format_id format, unsigned width)
{
    static const char *const types[FORMAT_COUNT][4] = {
        {"float16_t", "f16vec2", "f16vec3", "f16vec4"},
        {"float", "vec2", "vec3", "vec4"},
        {"double", "dvec2", "dvec3", "dvec4"},
    };
    return types[format][width - 1];
}

const char *glsl_plain(struct arena *arena, enum op op, bool abs)
{
    static const char *const ones[FORMAT_COUNT] = {"1.0hf", "1.0", "1.0lf"};
    const char *const slots[][2] = {{"${one}", ones[op_format_id(op)]}, {"${x}", abs ? "abs(x)" : "x"}};
    return glsl_fill(arena, op_function(op)->glsl, slots, COUNT_OF(slots));
}

const char *glsl_fill(struct arena *arena, const char *text, const char *const slots[][2], size_t count)
{
    for (size_t i = 0; i < count; i++)
        text = text_replace(arena, text, slots[i][0], slots[i][1]);
    return text;
}

const char *glsl_helpers(struct arena *arena, enum format_id format, const char *expression)
{
    if (!strstr(expression, "nmin"))
        return "";
    return text_replace(arena, embedded_text("shaders/helpers.glsl"), "${scalar}", glsl_type(format, 1));
}

const char *glsl_function(struct arena *arena, enum format_id format, const char *expression)
{
    const char *helpers = glsl_helpers(arena, format, expression);
    return arena_printf(arena, "%s%s%s f(%s x) { return %s; }\n",
                        *helpers ? "#extension GL_EXT_spirv_intrinsics : require\n" : "", helpers,
                        glsl_type(format, 1), glsl_type(format, 1), expression);
}

const char *glsl_constant(struct arena *arena, enum format_id format, uint64_t value)
{
    unsigned low = (unsigned)(value & UINT32_MAX);
    if (format == BINARY64)
        return arena_printf(arena, "packDouble2x32(uvec2(0x%08xu, 0x%08xu))", low, (unsigned)(value >> 32));
    return arena_printf(arena, format == BINARY32 ? "uintBitsToFloat(0x%08xu)" : "unpackFloat2x16(0x%04xu).x",
                        low);
}
