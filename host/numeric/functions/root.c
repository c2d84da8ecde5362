#include "numeric/function.h"

static uint64_t special(const struct format *format, uint64_t numerator, uint64_t input)
{
    (void)numerator;
    return input > format->sign ? value_nan(format) : input;
}

static struct exact reduce(struct unpacked a, struct unpacked x)
{
    (void)a;
    int odd = x.exponent % 2 != 0;
    uint64_t n = x.significand << (2 + odd);
    int above = n > EXACT_ONE;
    return (struct exact){
        .degree = 2, .n = n >> (2 * above), .m = EXACT_ONE, .scale = (x.exponent - odd) / 2 + above};
}

const struct function function_root = {
    .formula = "sqrt(x)",
    .glsl = "sqrt(${x})",
    .spirv_opcode = 12,
    .spirv_extended = 31,
    .input_power = 2,
    .has_two_steps = true,
    .special = special,
    .reduce = reduce,
    .estimate = ESTIMATE_ROOT,
};
