#include "numeric/function.h"

static uint64_t special(const struct format *format, uint64_t numerator, uint64_t input)
{
    uint64_t a = value_magnitude(format, numerator);
    uint64_t x = value_magnitude(format, input);
    return a == x ? value_nan(format) : ((numerator ^ input) & format->sign) | (a > x ? format->infinity : 0);
}

static struct exact reduce(struct unpacked a, struct unpacked x)
{
    int above = a.significand > x.significand;
    return (struct exact){.degree = 1,
                          .n = a.significand << (2 - above),
                          .m = x.significand << 2,
                          .scale = a.exponent - x.exponent + above};
}

const struct function function_quotient = {
    .formula = "a/x",
    .glsl = "${a} / ${x}",
    .spirv_opcode = 136,
    .takes_numerator = true,
    .takes_negatives = true,
    .input_power = -1,
    .has_two_steps = true,
    .special = special,
    .reduce = reduce,
    .estimate = ESTIMATE_QUOTIENT,
};
