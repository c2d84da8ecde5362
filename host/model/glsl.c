#include "model/glsl.h"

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
    const char *operand = abs ? "abs(x)" : "x";
    if (op_is_root(op))
        return arena_printf(arena, "inversesqrt(%s)", operand);
    return arena_printf(arena, "%s / %s", ones[op_format_id(op)], operand);
}

const char *glsl_constant(struct arena *arena, enum format_id format, uint64_t value)
{
    unsigned low = (unsigned)(value & UINT32_MAX);
    if (format == BINARY64)
        return arena_printf(arena, "packDouble2x32(uvec2(0x%08xu, 0x%08xu))", low, (unsigned)(value >> 32));
    return arena_printf(arena, format == BINARY32 ? "uintBitsToFloat(0x%08xu)" : "unpackFloat2x16(0x%04xu).x",
                        low);
}
