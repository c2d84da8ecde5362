#include "numeric/enclosure.h"

#include "numeric/ratio.h"

#include <math.h>

/* An exact result's terms: the input's bits and the true scale, as an interval may move its own; and f. */
enum {
    TERM_ORIGIN,
    TERM_FRACTION,
    SCALE_BIAS = 1 << 16,
    LONGEST = WIDE_LIMBS + FIXED_LIMBS,
};

struct operand operand_of(const struct format *format, uint64_t x)
{
    struct unpacked unpacked = value_unpack(format, x);
    return (struct operand){unpacked.significand >> 29, unpacked.exponent - 23, (x & format->sign) != 0};
}

struct exact dyadic_exact(const struct format *format, uint64_t whole, int exponent)
{
    if (!whole)
        return (struct exact){
            &ratio_kind, format, -format->max_exponent - (int)format->fraction_bits - 1, {0, RATIO_ONE}};
    uint64_t less = whole - 1;
    int length = limbs_length(&less, 1);
    return (struct exact){
        &ratio_kind, format, exponent + length, {whole << (RATIO_POINT - length), RATIO_ONE}};
}

/* Of the value, moved by its error to one side. */
static OS_INLINE int scale_beside(const uint64_t *value, bool below, int n, struct scales scales,
                                  int exponent)
{
    uint64_t end[FIXED_LIMBS] = {0};
    uint64_t error[FIXED_LIMBS] = {0};
    fixed_set(error, 8 * ENCLOSURE_ERROR * (uint64_t)n, -fixed_point(n), n); /* as the value is below 8 f */
    limbs_window(end, n, value, n, 0);
    limbs_add(end, error, below, n);
    int scale = limbs_length(end, n) - fixed_point(n) + exponent;
    return scale < scales.least ? scales.least : scale > scales.most ? scales.most : scale;
}

/* Returns whether `n` limbs tell the scale. */
static OS_INLINE bool find_scale(struct exact *exact, uint64_t x, struct scales scales, int n)
{
    uint64_t value[FIXED_LIMBS] = {0};
    int exponent =
        ((const struct enclosed_kind *)exact->kind)->enclose(operand_of(exact->format, x), value, n);
    exact->scale = scale_beside(value, false, n, scales, exponent);
    exact->terms[TERM_ORIGIN] = x | (uint64_t)(exact->scale + SCALE_BIAS) << 32;
    limbs_window(&exact->terms[TERM_FRACTION], 1, value, n, 64 * (n - 1) + exact->scale - exponent);
    return exact->scale == scale_beside(value, true, n, scales, exponent);
}

struct exact enclosed_exact(const struct enclosed_kind *kind, const struct format *format, uint64_t x,
                            struct scales scales)
{
    struct exact exact = {&kind->kind, format};
    bool found = find_scale(&exact, x, scales, 1);
    for (int n = 2; !found && n <= FIXED_LIMBS; n *= 2)
        found = find_scale(&exact, x, scales, n);
    return exact;
}

void enclosed_fraction(const struct exact *exact, uint64_t *f, int n)
{
    if (n == 1) {
        *f = exact->terms[TERM_FRACTION];
        return;
    }
    uint64_t origin = exact->terms[TERM_ORIGIN];
    uint64_t value[FIXED_LIMBS] = {0};
    int exponent = ((const struct enclosed_kind *)exact->kind)
                       ->enclose(operand_of(exact->format, (uint32_t)origin), value, n);
    limbs_window(f, n, value, n, (int)(origin >> 32) - SCALE_BIAS - exponent);
}

/* y - factor f, over the unit of n limbs. */
struct gap {
    uint64_t size[LONGEST];
    bool negative;
    int sure_bits; /* how many bits longer it is than its error */
};

static struct gap gap_at(const struct exact *exact, struct wide y, struct wide factor, int n)
{
    struct gap gap = {0};
    uint64_t f[FIXED_LIMBS] = {0};
    uint64_t product[LONGEST] = {0};
    const uint64_t error = ENCLOSURE_ERROR * (uint64_t)n;
    enclosed_fraction(exact, f, n);
    limbs_multiply(product, f, n, factor.limbs, WIDE_LIMBS);
    limbs_window(gap.size, WIDE_LIMBS + n, y.limbs, WIDE_LIMBS, -fixed_point(n));
    gap.negative = limbs_add(gap.size, product, true, WIDE_LIMBS + n);
    if (gap.negative)
        limbs_negate(gap.size, WIDE_LIMBS + n);
    gap.sure_bits = limbs_length(gap.size, WIDE_LIMBS + n) - limbs_length(factor.limbs, WIDE_LIMBS) -
                    limbs_length(&error, 1);
    return gap;
}

int enclosed_place(const struct exact *exact, struct wide y, struct wide factor)
{
    for (int n = 1; n <= FIXED_LIMBS; n *= 2) {
        struct gap gap = gap_at(exact, y, factor, n);
        if (gap.sure_bits > 0)
            return gap.negative ? -1 : 1;
    }
    return 0;
}

double enclosed_approximate(const struct exact *exact)
{
    return fmin(ldexp((double)exact->terms[TERM_FRACTION], -fixed_point(1)), 1);
}

double enclosed_difference(const struct exact *exact, struct wide y, double rough)
{
    (void)rough;
    for (int n = 2;; n *= 2) {
        struct gap gap = gap_at(exact, y, wide_from(1, EXACT_POINT), n);
        if (gap.sure_bits < 53 && n < FIXED_LIMBS)
            continue;
        int dropped = limbs_length(gap.size, LONGEST) - 53;
        uint64_t leading = 0;
        limbs_window(&leading, 1, gap.size, LONGEST, dropped);
        return ldexp(gap.negative ? -(double)leading : (double)leading,
                     dropped - fixed_point(n) - EXACT_POINT);
    }
}
