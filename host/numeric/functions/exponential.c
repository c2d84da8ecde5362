#include "numeric/enclosure.h"

static const uint64_t LN_2[FIXED_LIMBS] = {0x427573b291169b82, 0x0ed2eae35c138214, 0x8559552fb4afa1b1,
                                           0xbe7b876206debac9, 0xd8a0d175b8baafa2, 0xf40f343267298b62,
                                           0xbc9e3b39803f2f6a, 0x0b17217f7d1cf79a};

enum {
    /* From here out, every verdict and every figure is that of FARTHEST + 1/2. */
    FARTHEST = 1200,
};

static uint64_t special(const struct format *format, const uint64_t *operands)
{
    return operands[ARG_X] & format->sign ? 0 : format->infinity;
}

static uint64_t sign(const struct format *format, const uint64_t *operands)
{
    (void)format;
    (void)operands;
    return 0;
}

static struct operand within_reach(struct operand x)
{
    bool beyond = x.exponent > -13 || (x.exponent == -13 && x.whole > FARTHEST << 13);
    return beyond ? (struct operand){(2 * FARTHEST + 1) << 12, -13, x.negative} : x;
}

/* Of its magnitude, rounded down. */
static int halves_in(struct operand x)
{
    return x.exponent < -24 ? 0 : (int)(x.whole >> (-x.exponent - 1));
}

/* With k the nearest whole number, 2^x is 2^k times the series of e^u, where u = (x - k) ln 2. */
static OS_INLINE int enclose_as(struct operand x, uint64_t *sum, int n)
{
    int k = (halves_in(x) + 1) / 2;
    uint64_t whole = k ? (uint64_t)k << -x.exponent : 0;
    bool falls = (x.whole < whole) != x.negative;
    uint64_t u[FIXED_LIMBS] = {0};
    uint64_t term[FIXED_LIMBS] = {0};
    fixed_set(u, x.whole < whole ? whole - x.whole : x.whole - whole, x.exponent, n);
    fixed_scale(u, LN_2, n);
    fixed_set(term, 1, 0, n);
    fixed_set(sum, 1, 0, n);
    for (uint32_t i = 1; limbs_length(term, n); i++) {
        uint64_t factor[FIXED_LIMBS] = {0};
        fixed_divide(factor, u, i, n);
        fixed_multiply(term, term, factor, 0, n);
        limbs_add(sum, term, falls && i % 2, n);
    }
    return x.negative ? -k : k;
}

static int enclose(struct operand x, uint64_t *value, int n)
{
    return n == 1 ? enclose_as(within_reach(x), value, 1) : enclose_as(within_reach(x), value, n);
}

static const struct enclosed_kind kind = {ENCLOSED_KIND, enclose};

static struct exact exact(const struct format *format, const uint64_t *operands)
{
    if (!value_magnitude(format, operands[ARG_X]))
        return dyadic_exact(format, 1, 0);
    struct operand x = within_reach(operand_of(format, operands[ARG_X]));
    int whole = halves_in(x) / 2;
    if (whole && x.whole == (uint64_t)whole << -x.exponent)
        return dyadic_exact(format, 1, x.negative ? -whole : whole);
    int scale = x.negative ? -whole : whole + 1;
    return enclosed_exact(&kind, format, operands[ARG_X], (struct scales){scale, scale});
}

static struct reach reach(const struct format *format, const uint64_t *operands, int exponent)
{
    uint64_t size = (uint64_t)(exponent < 0 ? -exponent : exponent);
    int length = limbs_length(&size, 1);
    uint64_t edge = value_scale_down(format, (struct unpacked){size << (53 - length), length - 1}, 0);
    struct magnitudes reaching = {exponent > 0 ? edge : 1, format->infinity - 1};
    if (operands[ARG_X] & format->sign)
        reaching = (struct magnitudes){1, exponent < 0 ? edge : 0};
    return reach_within(format, reaching, operands[ARG_X]);
}

const struct function function_exponential = {
    .formula = "2^x",
    .glsl = "exp2(${x})",
    .spirv_opcode = 12,
    .spirv_extended = 29,
    .arity = 1,
    .operand_names = {"input"},
    .takes_negatives = true,
    .takes_zero = true,
    .transcendental = true,
    .special = special,
    .sign = sign,
    .exact = exact,
    .reach = reach,
    .estimate = ESTIMATE_EXPONENTIAL,
};
