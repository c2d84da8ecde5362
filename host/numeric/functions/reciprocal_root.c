#include "numeric/function.h"

static uint64_t special(const struct format *format, uint64_t numerator, uint64_t input)
{
    (void)numerator;
    return input > format->sign ? value_nan(format) : input ^ format->infinity;
}

static struct exact reduce(struct unpacked a, struct unpacked x)
{
    (void)a;
    int odd = x.exponent % 2 != 0;
    return (struct exact){
        .degree = 2, .n = EXACT_ONE, .m = x.significand << (2 + odd), .scale = -(x.exponent - odd) / 2};
}

const struct function function_reciprocal_root = {
    .formula = "1/sqrt(x)",
    .glsl = "inversesqrt(${x})",
    .spirv_opcode = 12,
    .spirv_extended = 32,
    .aliases = {"rsqrt", "inversesqrt"},
    .input_power = -2,
    .special = special,
    .reduce = reduce,
    .estimate = ESTIMATE_RECIPROCAL_ROOT,
};
