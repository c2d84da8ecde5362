#include "numeric/exact.h"

#include <math.h>

/* r is never just above a power of two's lower gap, since f is in (1/2, 1]. */
int exact_ulp_exponent(const struct exact *exact, const struct format *unit)
{
    int binade = exact->scale - 1;
    if (binade < 1 - unit->max_exponent)
        binade = 1 - unit->max_exponent;
    if (binade > unit->max_exponent)
        binade = unit->max_exponent;
    return binade - (int)unit->fraction_bits - exact->scale;
}

/* Places the value, or with `half` the midpoint between it and the next. */
static int place_step(const struct exact *exact, uint64_t magnitude, bool half)
{
    const struct format *format = exact->format;
    int biased = (int)(magnitude >> format->fraction_bits);
    uint64_t whole = (magnitude & (format->smallest_normal - 1)) | (biased ? format->smallest_normal : 0);
    int step = (biased ? biased : 1) - format->max_exponent - (int)format->fraction_bits - exact->scale;
    if (step > 1 && (whole || half))
        return 1;
    return exact_place(exact, wide_from(2 * whole + half, step - 1 + EXACT_POINT), wide_from(1, EXACT_POINT));
}

int exact_place_value(const struct exact *exact, uint64_t magnitude)
{
    return place_step(exact, magnitude, false);
}

static bool rounds_above(const struct exact *exact, uint64_t magnitude)
{
    int midpoint = place_step(exact, magnitude, true);
    return midpoint < 0 || (midpoint == 0 && (magnitude & 1));
}

int exact_place_rounded(const struct exact *exact, uint64_t magnitude)
{
    if (magnitude < exact->format->infinity && rounds_above(exact, magnitude))
        return -1;
    return magnitude && !rounds_above(exact, magnitude - 1);
}

uint64_t exact_guess(const struct exact *exact)
{
    const struct format *format = exact->format;
    int binade = exact->scale - 1;
    if (binade > format->max_exponent)
        return format->infinity;
    uint64_t significand =
        (uint64_t)ldexp(exact->kind->approximate(exact), -exact_ulp_exponent(exact, format));
    return significand + (binade > -format->max_exponent
                              ? value_power_of_two(format, binade) - format->smallest_normal
                              : 0);
}
