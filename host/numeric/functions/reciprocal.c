#include "numeric/function.h"

static uint64_t special(const struct format *format, uint64_t numerator, uint64_t input)
{
    (void)numerator;
    return input ^ format->infinity;
}

static struct exact reduce(struct unpacked a, struct unpacked x)
{
    (void)a;
    return (struct exact){.degree = 1, .n = EXACT_ONE, .m = x.significand << 2, .scale = -x.exponent};
}

const struct function function_reciprocal = {
    .formula = "1/x",
    .glsl = "${one} / ${x}",
    .spirv_opcode = 136,
    .takes_negatives = true,
    .aliases = {"recip", "reciprocal"},
    .input_power = -1,
    .special = special,
    .reduce = reduce,
    .estimate = ESTIMATE_RECIPROCAL,
};
