#include "numeric/exact.h"

#include "numeric/wide.h"

#include <math.h>
#include <string.h>

/* Outputs and tolerances are divided by 2^scale, and held in fixed point with this many fraction bits. */
enum {
    POINT = 120,
    FAR_BELOW = -60, /* exponents, after that division, beyond which no supported bound reaches */
    FAR_ABOVE = 2,
};

static const double ERROR_CAP = 1e300;

struct exact exact_of(enum op op, uint64_t input)
{
    struct exact exact = op_function(op)->reduce(value_unpack(op_format(op), input));
    exact.format = op_format(op);
    return exact;
}

bool exact_exists(enum op op, uint64_t input)
{
    const struct format *format = op_format(op);
    return value_is_finite(format, input) && value_magnitude(format, input) &&
           (op_function(op)->takes_negatives || !(input & format->sign));
}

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

/* amount * 2^exponent in fixed point, capped at 1/2 so that the interval stays above zero. */
static struct wide fixed_from_double(double amount, int exponent)
{
    uint64_t bits = 0;
    memcpy(&bits, &amount, sizeof bits);
    struct unpacked unpacked = value_unpack(&formats[BINARY64], bits);
    if (unpacked.exponent + exponent >= -1)
        return wide_from(1, POINT - 1);
    return wide_from(unpacked.significand, unpacked.exponent + exponent - 52 + POINT);
}

bool bound_is_supported(const struct bound *bound)
{
    if (bound->kind == BOUND_NONE || bound->kind == BOUND_FAITHFUL)
        return true;
    int exponent = bound->kind == BOUND_ULP ? -(int)bound->unit->fraction_bits - 1 : 0;
    double scaled = ldexp(bound->amount, exponent);
    return scaled >= 0x1p-64 && scaled <= 0.25;
}

/* y against factor * f, with no division or root: y m against factor n, or y^2 m against factor^2 n. */
static void cross_multiply(const struct exact *exact, struct wide *y, struct wide *factor)
{
    if (exact->degree == 2) {
        *y = wide_multiply(*y, *y);
        *factor = wide_multiply(*factor, *factor);
    }
    *y = wide_multiply(wide_from(exact->m, 0), *y);
    *factor = wide_multiply(wide_from(exact->n, 0), *factor);
}

static int compare_with_result(const struct exact *exact, struct wide y, struct wide factor)
{
    cross_multiply(exact, &y, &factor);
    return wide_compare(y, factor);
}

/* Where y stands against the two ends of the bound, each as a sign. */
struct ends {
    int lower, upper;
};

static struct ends compare_with_ends(const struct exact *exact, const struct bound *bound,
                                     struct unpacked output)
{
    int exponent = output.exponent - exact->scale;
    if (!output.significand || exponent < FAR_BELOW)
        return (struct ends){-1, -1};
    if (exponent >= FAR_ABOVE)
        return (struct ends){1, 1};
    struct wide y = wide_from(output.significand, exponent - 52 + POINT);
    struct wide one = wide_from(1, POINT);
    if (bound->kind == BOUND_RELATIVE) {
        struct wide amount = fixed_from_double(bound->amount, 0);
        return (struct ends){compare_with_result(exact, y, wide_subtract(one, amount)),
                             compare_with_result(exact, y, wide_add(one, amount))};
    }
    int unit = bound->kind == BOUND_SCALED_ABSOLUTE ? 0 : exact_ulp_exponent(exact, bound->unit);
    struct wide t = fixed_from_double(bound->kind == BOUND_FAITHFUL ? 1 : bound->amount, unit);
    struct ends ends = {compare_with_result(exact, wide_add(y, t), one),
                        wide_compare(y, t) < 0 ? -1 : compare_with_result(exact, wide_subtract(y, t), one)};
    if (bound->kind == BOUND_FAITHFUL) {
        /* A whole ULP away is not beside r, and neither is a value in the finer binade below it. */
        ends.lower = ends.lower == 0 || exponent < -1 ? -1 : ends.lower;
        ends.upper = ends.upper == 0 ? 1 : ends.upper;
    }
    return ends;
}

int exact_locate(const struct exact *exact, const struct bound *bound, const struct format *format,
                 uint64_t magnitude)
{
    struct ends ends = compare_with_ends(exact, bound, value_unpack(format, magnitude));
    return ends.lower < 0 ? -1 : ends.upper > 0;
}

bool exact_reaches_denormals(const struct exact *exact, const struct bound *bound)
{
    if (bound->kind == BOUND_FAITHFUL)
        return exact_locate(exact, bound, bound->unit, bound->unit->smallest_normal - 1) >= 0;
    return compare_with_ends(exact, bound, value_unpack(bound->unit, bound->unit->smallest_normal)).lower > 0;
}

bool exact_reaches_overflow(const struct exact *exact, const struct bound *bound)
{
    /* Correct rounding never passes the largest value unless r does: no reciprocal lies that near it. */
    return compare_with_ends(exact, bound, value_unpack(exact->format, exact->format->infinity - 1)).upper <
           0;
}

static double approximate(const struct exact *exact)
{
    double n = ldexp((double)exact->n, -EXACT_POINT);
    double m = ldexp((double)exact->m, -EXACT_POINT);
    return exact->degree == 2 ? sqrt(n) / sqrt(m) : n / m;
}

/* A magnitude near r. It only says where a search starts, so its rounding changes no answer. */
static uint64_t guess(const struct exact *exact)
{
    const struct format *format = exact->format;
    int binade = exact->scale - 1;
    if (binade > format->max_exponent)
        return format->infinity;
    uint64_t significand = (uint64_t)ldexp(approximate(exact), -exact_ulp_exponent(exact, format));
    return significand + (binade > -format->max_exponent
                              ? value_power_of_two(format, binade) - format->smallest_normal
                              : 0);
}

/* The smallest magnitude that stands at `place` or above; infinity if no finite one does. */
static uint64_t first_at(const struct exact *exact, const struct bound *bound, int place)
{
    uint64_t low = 0;
    uint64_t high = exact->format->infinity;
    /* Growing steps from the guess, until they overshoot what is left; from then on, halves. */
    uint64_t probe = guess(exact);
    for (uint64_t step = 1; low < high; step = step < high ? 2 * step : step) {
        if (probe < low || probe >= high)
            probe = low + (high - low) / 2;
        bool reached = exact_locate(exact, bound, exact->format, probe) >= place;
        low = reached ? low : probe + 1;
        high = reached ? probe : high;
        probe = reached ? probe - step : probe + step;
    }
    return low;
}

bool exact_interval(const struct exact *exact, const struct bound *bound, uint64_t *first, uint64_t *last)
{
    uint64_t end = first_at(exact, bound, 1);
    *first = first_at(exact, bound, 0);
    *last = end - 1;
    return *first < end;
}

void exact_hex_digits(const struct exact *exact, char *digits, unsigned count)
{
    struct wide below = wide_from(1, POINT - 1);
    for (unsigned i = 0; i < count; i++) {
        int shift = POINT - 1 - 4 * (int)(i + 1);
        uint64_t digit = 15;
        while (digit &&
               compare_with_result(exact, wide_add(below, wide_from(digit, shift)), wide_from(1, POINT)) > 0)
            digit--;
        below = wide_add(below, wide_from(digit, shift));
        digits[i] = "0123456789abcdef"[digit];
    }
}

/* Half an ULP names one value: a reciprocal or its root is never a midpoint. */
static struct bound half_ulp(enum op op)
{
    return (struct bound){BOUND_ULP, 0.5, op_format(op)};
}

uint64_t exact_rounded(enum op op, uint64_t input)
{
    const struct format *format = op_format(op);
    uint64_t sign = input & format->sign;
    if (!exact_exists(op, input))
        return value_is_nan(format, input) ? value_nan(format) : op_function(op)->special(format, input);
    struct exact exact = exact_of(op, input);
    struct bound bound = half_ulp(op);
    return sign | first_at(&exact, &bound, 0);
}

bool exact_is_rounded(enum op op, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(op, input);
    struct bound bound = half_ulp(op);
    return !((input ^ output) & exact.format->sign) &&
           exact_locate(&exact, &bound, exact.format, output) == 0;
}

/* (y - r) / 2^scale */
static double scaled_error(const struct exact *exact, uint64_t input, uint64_t output)
{
    struct unpacked unpacked = value_unpack(exact->format, output);
    int exponent = unpacked.exponent - exact->scale;
    bool wrong_sign = (input ^ output) & exact->format->sign;
    double r = approximate(exact);
    if (!unpacked.significand || exponent < FAR_BELOW)
        return -r;
    double y = ldexp((double)unpacked.significand, (exponent > 1000 ? 1000 : exponent) - 52);
    if (wrong_sign || exponent >= FAR_ABOVE)
        return (wrong_sign ? -y : y) - r;
    /* y - r would cancel, so it comes from the exact residual y m - n, or y^2 m - n. */
    struct wide product = wide_from(unpacked.significand, exponent - 52 + POINT);
    struct wide one = wide_from(1, POINT);
    cross_multiply(exact, &product, &one);
    double residual = wide_compare(product, one) >= 0 ? wide_to_double(wide_subtract(product, one))
                                                      : -wide_to_double(wide_subtract(one, product));
    double over_m = ldexp(residual / (double)exact->m, -(int)exact->degree * POINT);
    return exact->degree == 2 ? over_m / (y + r) : over_m;
}

static double capped(double error)
{
    return fabs(error) < ERROR_CAP ? error : copysign(ERROR_CAP, error);
}

double exact_error_ulp(enum op op, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(op, input);
    return capped(ldexp(scaled_error(&exact, input, output), -exact_ulp_exponent(&exact, exact.format)));
}

double exact_error_relative(enum op op, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(op, input);
    return capped(scaled_error(&exact, input, output) / approximate(&exact));
}

uint64_t exact_input_for(enum op op, int exponent)
{
    const struct format *format = op_format(op);
    int power = op_function(op)->input_power * exponent;
    if (power > format->max_exponent)
        return format->infinity;
    return power + format->max_exponent + (int)format->fraction_bits > 0 ? value_power_of_two(format, power)
                                                                         : 0;
}

void exact_normal_inputs(enum op op, uint64_t *first, uint64_t *last)
{
    const struct format *format = op_format(op);
    *first = format->smallest_normal;
    *last = exact_input_for(op, 1 - format->max_exponent);
    *last -= *last == format->infinity;
}
