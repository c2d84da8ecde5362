#include "numeric/enclosure.h"

#include <limits.h>

static const uint64_t TWO_OVER_LN_2[FIXED_LIMBS] = {
    0xf12febc0d4f7ce6c, 0xfaa42e798312a427, 0x89364bdd705af82c, 0xf78710fdd545db35,
    0x22c9459b34684c91, 0x3ad5deaa375a5696, 0xefa1ffb41a474fa2, 0x2e2a8eca5705fc2e};

enum {
    ONE = 1 << 23,
    ROOT_TWO = 11863283, /* times ONE */
};

static uint64_t special(const struct format *format, const uint64_t *operands)
{
    if (!value_magnitude(format, operands[ARG_X]))
        return format->sign | format->infinity;
    return operands[ARG_X] & format->sign ? value_nan(format) : format->infinity;
}

static uint64_t sign(const struct format *format, const uint64_t *operands)
{
    return value_magnitude(format, operands[ARG_X]) < format->one ? format->sign : 0;
}

/* With x = m 2^k and m within a factor sqrt(2) of 1, log2(x) is k + 2 atanh(z) / ln 2, where z = (m - 1) / (m
 * + 1). That z is held as `lead` / 2^shift, so that a small result keeps its precision. */
static OS_INLINE int enclose_as(struct operand x, uint64_t *value, int n)
{
    bool below = x.whole > ROOT_TWO; /* m is, below 1 */
    int k = x.exponent + 23 + below;
    uint64_t one = (uint64_t)ONE << below;
    uint64_t distance = below ? one - x.whole : x.whole - one;
    int length = limbs_length(&distance, 1);
    int shift = 24 - length;
    uint64_t lead[FIXED_LIMBS + 1] = {0};
    uint64_t spread[FIXED_LIMBS + 1] = {0};
    fixed_set(spread, distance, -length, n + 1);
    fixed_divide(spread, spread, (uint32_t)(x.whole + one), n + 1);
    limbs_window(lead, n, spread, n + 1, 64 - 24);

    uint64_t square[FIXED_LIMBS] = {0};
    uint64_t power[FIXED_LIMBS] = {0};
    uint64_t sum[FIXED_LIMBS] = {0};
    fixed_multiply(square, lead, lead, 2 * shift, n);
    fixed_set(power, 1, 0, n);
    fixed_set(sum, 1, 0, n);
    for (uint32_t i = 3; limbs_length(power, n); i += 2) {
        uint64_t term[FIXED_LIMBS] = {0};
        fixed_multiply(power, power, square, 0, n);
        fixed_divide(term, power, i, n);
        limbs_add(sum, term, false, n);
    }
    fixed_scale(lead, TWO_OVER_LN_2, n);
    if (!k) {
        fixed_multiply(value, lead, sum, 0, n);
        return -shift;
    }
    uint64_t whole = (uint64_t)(k < 0 ? -k : k);
    int exponent = limbs_length(&whole, 1) - 1;
    fixed_multiply(sum, lead, sum, shift + exponent, n);
    fixed_set(value, whole, -exponent, n);
    limbs_add(value, sum, below != (k < 0), n);
    return exponent;
}

static int enclose(struct operand x, uint64_t *value, int n)
{
    return n == 1 ? enclose_as(x, value, 1) : enclose_as(x, value, n);
}

static const struct enclosed_kind kind = {ENCLOSED_KIND, enclose};

static struct exact exact(const struct format *format, const uint64_t *operands)
{
    struct operand x = operand_of(format, operands[ARG_X]);
    int k = x.exponent + 23;
    return x.whole == ONE ? dyadic_exact(format, (uint64_t)(k < 0 ? -k : k), 0)
                          : enclosed_exact(&kind, format, operands[ARG_X], (struct scales){INT_MIN, INT_MAX});
}

/* No result overflows, and only that of 1 underflows. */
static struct reach reach(const struct format *format, const uint64_t *operands, int exponent)
{
    struct reach one = reach_within(format, (struct magnitudes){format->one, format->one}, operands[ARG_X]);
    return (struct reach){exponent < 0 && !one.reaches, one.around};
}

const struct function function_logarithm = {
    .formula = "log2(x)",
    .glsl = "log2(${x})",
    .spirv_opcode = 12,
    .spirv_extended = 30,
    .arity = 1,
    .operand_names = {"input"},
    .transcendental = true,
    .has_zeros = true,
    .special = special,
    .sign = sign,
    .exact = exact,
    .reach = reach,
    .estimate = ESTIMATE_LOGARITHM,
};
