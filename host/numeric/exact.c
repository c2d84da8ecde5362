#include "numeric/exact.h"

#include "numeric/wide.h"

#include <math.h>
#include <string.h>

/* Outputs and tolerances are divided by 2^scale, and held in fixed point with this many fraction bits. */
enum {
    POINT = 120,
    FAR_BELOW = -60, /* exponents, after that division: below it, an output is as good as zero for a figure */
    FAR_ABOVE = 2,   /* from it on, no bound on a normal result reaches */
};

static const double ERROR_CAP = 1e300;

struct exact exact_of(struct unary unary, uint64_t input)
{
    const struct format *format = op_format(unary.op);
    struct exact exact =
        op_function(unary.op)->reduce(value_unpack(format, unary.numerator), value_unpack(format, input));
    exact.format = format;
    return exact;
}

static bool is_real(const struct format *format, uint64_t value)
{
    return value_is_finite(format, value) && value_magnitude(format, value);
}

bool exact_exists(struct unary unary, uint64_t input)
{
    const struct format *format = op_format(unary.op);
    const struct function *function = op_function(unary.op);
    return is_real(format, input) && (function->takes_negatives || !(input & format->sign)) &&
           (!function->takes_numerator || is_real(format, unary.numerator));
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

/* amount * 2^exponent in fixed point. */
static struct wide fixed_from_double(double amount, int exponent)
{
    uint64_t bits = 0;
    memcpy(&bits, &amount, sizeof bits);
    struct unpacked unpacked = value_unpack(&formats[BINARY64], bits);
    return wide_from(unpacked.significand, unpacked.exponent + exponent - 52 + POINT);
}

bool bound_is_supported(const struct bound *bound)
{
    if (bound->kind == BOUND_NONE || bound->kind == BOUND_FAITHFUL || bound->kind == BOUND_NEAREST)
        return true;
    if (bound->kind == BOUND_TWO_STEPS)
        return bound->first_step <= FIRST_STEP_LIMIT && bound->amount > 0 &&
               bound->amount <= FIRST_STEP_LIMIT && floor(bound->amount * 4) == bound->amount * 4;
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

/* y against f - t and f + t. */
static struct ends compare_within(const struct exact *exact, struct wide y, struct wide t)
{
    struct wide one = wide_from(1, POINT);
    return (struct ends){compare_with_result(exact, wide_add(y, t), one),
                         wide_compare(y, t) < 0 ? -1 : compare_with_result(exact, wide_subtract(y, t), one)};
}

/* log2 of the ULP of the first step's result, 1/m or 1/f. At a power of two, Direct3D's reciprocal gets the
 * wider gap, and Vulkan's root the narrower. */
static int first_step_exponent(const struct exact *exact, const struct bound *bound)
{
    return -(int)bound->unit->fraction_bits -
           (exact->degree == 1 ? exact->m != EXACT_ONE : exact->n == EXACT_ONE);
}

/* n times the first step's tolerance. */
static struct wide first_step_times_n(const struct exact *exact, const struct bound *bound)
{
    return wide_from(exact->n * bound->first_step, POINT - EXACT_POINT + first_step_exponent(exact, bound));
}

/* log2 of the second step's ULP, which doubles where the first step can carry the result past 1. */
static int second_step_exponent(const struct exact *exact, const struct bound *bound)
{
    struct wide one = wide_from(1, POINT);
    struct wide w = wide_from(bound->first_step, POINT + first_step_exponent(exact, bound));
    int place = exact->degree == 1
                    ? compare_with_result(exact, wide_subtract(one, first_step_times_n(exact, bound)), one)
                    : compare_with_result(exact, one, wide_add(one, w));
    int unit = exact_ulp_exponent(exact, bound->unit);
    return unit + (place < 0 && exact->scale <= bound->unit->max_exponent &&
                   unit == -(int)bound->unit->fraction_bits - 1);
}

/* With w the first step's tolerance and t the second's, |y - f| <= w f^2 / (1 - w f) + t. Multiplied out, the
 * upper end is y - t <= f (1 + w (y - t)), and the lower y + t + 2 w n >= f (1 + w (y + t)). */
static struct ends compare_with_inherited_root(const struct exact *exact, const struct bound *bound,
                                               uint64_t significand, int shift)
{
    int first = first_step_exponent(exact, bound);
    int second = second_step_exponent(exact, bound);
    struct wide y = wide_from(significand, shift);
    struct wide t = fixed_from_double(bound->amount, second);
    struct wide factor =
        wide_add(wide_from(1, POINT), wide_from(significand * bound->first_step, shift + first));
    struct wide wt = fixed_from_double(bound->amount * bound->first_step, second + first);
    struct wide wn = first_step_times_n(exact, bound);
    return (struct ends){
        compare_with_result(exact, wide_add(wide_add(y, t), wide_add(wn, wn)), wide_add(factor, wt)),
        wide_compare(y, t) < 0 ? -1
                               : compare_with_result(exact, wide_subtract(y, t), wide_subtract(factor, wt))};
}

static struct ends compare_with_ends(const struct exact *given, const struct bound *bound,
                                     struct unpacked output)
{
    struct exact exact = *given;
    bool in_ulps = bound_is_in_ulps(bound);
    int unit = in_ulps ? exact_ulp_exponent(&exact, bound->unit) : 0;
    /* A quotient can lie any way below its ULP. From here on down, every verdict is the same. */
    int deepest = POINT - (int)bound->unit->fraction_bits;
    if (unit > deepest) {
        exact.scale += unit - deepest;
        unit = deepest;
    }
    /* Under a root, the squares leave room for a tolerance of 1/2. */
    bool capped = exact.degree == 2 && ldexp(bound->amount, unit) > 0.5;
    int exponent = output.significand ? output.exponent - exact.scale : -2 * POINT;
    int coarser = in_ulps && exact.degree == 1 ? unit + (int)bound->unit->fraction_bits + 1 : 0;
    if (exponent >= FAR_ABOVE + (coarser > 0 ? coarser : 0))
        return (struct ends){1, 1};
    int shift = exponent - 52 + POINT;
    struct wide y = wide_from(output.significand, shift);
    struct wide one = wide_from(1, POINT);
    struct wide t = capped ? wide_from(1, POINT - 1) : fixed_from_double(bound->amount, unit);
    if (bound->kind == BOUND_RELATIVE)
        return (struct ends){compare_with_result(&exact, y, wide_subtract(one, t)),
                             compare_with_result(&exact, y, wide_add(one, t))};
    if (bound->kind == BOUND_TWO_STEPS && !capped) {
        if (exact.degree == 2)
            return compare_with_inherited_root(&exact, bound, output.significand, shift);
        t = wide_add(first_step_times_n(&exact, bound),
                     fixed_from_double(bound->amount, second_step_exponent(&exact, bound)));
    }
    struct ends ends = compare_within(&exact, y, t);
    /* A whole ULP away is not beside r, and neither is a value in the finer binade below it. */
    bool open = bound->kind == BOUND_FAITHFUL ||
                (bound->kind == BOUND_NEAREST && (ends.lower == 0 || ends.upper == 0) && output.significand &&
                 (output.significand >> (52 + unit - exponent) & 1));
    if (open) {
        ends.lower = ends.lower == 0 || (output.significand && exponent < -1) ? -1 : ends.lower;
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

bool exact_is_within_rounded_bound(const struct exact *exact, const struct bound *bound, uint64_t magnitude)
{
    const struct format *unit = bound->unit;
    struct unpacked output = value_unpack(exact->format, magnitude);
    uint64_t down = magnitude ? value_scale_down(unit, output, 0) : 0;
    uint64_t below =
        down - (down && value_to_double(unit, down) == value_to_double(exact->format, magnitude));
    return down < unit->infinity && compare_with_ends(exact, bound, value_unpack(unit, below)).upper < 0 &&
           (down + 1 == unit->infinity ||
            compare_with_ends(exact, bound, value_unpack(unit, down + 1)).lower > 0);
}

bool exact_reaches_denormals(const struct exact *exact, const struct bound *bound)
{
    if (bound->kind == BOUND_FAITHFUL)
        return exact_locate(exact, bound, bound->unit, bound->unit->smallest_normal - 1) >= 0;
    return compare_with_ends(exact, bound, value_unpack(bound->unit, bound->unit->smallest_normal)).lower > 0;
}

bool exact_reaches_overflow(const struct exact *exact, const struct bound *bound)
{
    const struct format *format = exact->format;
    struct bound nearest = {BOUND_NEAREST, 0.5, format};
    struct unpacked largest = value_unpack(format, format->infinity - 1);
    /* Rounding never passes the largest value unless r does, and no r lies between it and the next power of
     * two. */
    if (bound->kind == BOUND_FAITHFUL || bound->kind == BOUND_NEAREST ||
        (bound->kind == BOUND_ULP && bound->amount <= 0.5 && bound->unit == format))
        return compare_with_ends(exact, &nearest, largest).lower < 0;
    return compare_with_ends(exact, bound, largest).upper < 0;
}

static double approximate(const struct exact *exact)
{
    double n = ldexp((double)exact->n, -EXACT_POINT);
    double m = ldexp((double)exact->m, -EXACT_POINT);
    return exact->degree == 2 ? sqrt(n) / sqrt(m) : n / m;
}

double exact_bound_amount(const struct exact *exact, const struct bound *bound)
{
    if (bound->kind != BOUND_TWO_STEPS)
        return bound->amount;
    double w = ldexp(bound->first_step, first_step_exponent(exact, bound));
    double grown =
        w * ldexp((double)exact->n, -EXACT_POINT) / (exact->degree == 2 ? 1 - w * approximate(exact) : 1);
    int unit = exact_ulp_exponent(exact, bound->unit);
    return ldexp(grown, -unit) + ldexp(bound->amount, second_step_exponent(exact, bound) - unit);
}

void bound_amount_range(const struct bound *bound, double *least, double *most)
{
    bool two_steps = bound->kind == BOUND_TWO_STEPS;
    *least = bound->amount + (two_steps ? bound->first_step / 2.0 : 0);
    /* A little over, for the 1 - w f of a root. */
    *most = two_steps ? 2 * bound->amount + 2.125 * bound->first_step : bound->amount;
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

uint64_t exact_rounded(struct unary unary, uint64_t input)
{
    const struct format *format = op_format(unary.op);
    if (value_is_nan(format, input) || value_is_nan(format, unary.numerator))
        return value_nan(format);
    if (!exact_exists(unary, input))
        return op_function(unary.op)->special(format, unary.numerator, input);
    struct exact exact = exact_of(unary, input);
    return unary_sign(unary, input) | first_at(&exact, &(struct bound){BOUND_NEAREST, 0.5, format}, 0);
}

bool exact_is_rounded(struct unary unary, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(unary, input);
    return unary_sign(unary, input) == (output & exact.format->sign) &&
           exact_locate(&exact, &(struct bound){BOUND_NEAREST, 0.5, exact.format}, exact.format, output) == 0;
}

/* (y - r) / 2^(scale + unit) */
static double scaled_error(const struct exact *exact, uint64_t sign, uint64_t output, int unit)
{
    struct unpacked unpacked = value_unpack(exact->format, output);
    int exponent = unpacked.exponent - exact->scale;
    bool wrong_sign = (sign ^ output) & exact->format->sign;
    double r = approximate(exact);
    if (!unpacked.significand || exponent < FAR_BELOW)
        return -ldexp(r, -unit);
    if (wrong_sign || exponent >= FAR_ABOVE) {
        double far =
            ldexp((double)unpacked.significand, (exponent - unit > 1000 ? 1000 : exponent - unit) - 52);
        return (wrong_sign ? -far : far) - ldexp(r, -unit);
    }
    double y = ldexp((double)unpacked.significand, exponent - 52);
    /* y - r would cancel, so it comes from the exact residual y m - n, or y^2 m - n. */
    struct wide product = wide_from(unpacked.significand, exponent - 52 + POINT);
    struct wide one = wide_from(1, POINT);
    cross_multiply(exact, &product, &one);
    double residual = wide_compare(product, one) >= 0 ? wide_to_double(wide_subtract(product, one))
                                                      : -wide_to_double(wide_subtract(one, product));
    double over_m = ldexp(residual / (double)exact->m, -(int)exact->degree * POINT);
    return ldexp(exact->degree == 2 ? over_m / (y + r) : over_m, -unit);
}

static double capped(double error)
{
    return fabs(error) < ERROR_CAP ? error : copysign(ERROR_CAP, error);
}

double exact_error_ulp(struct unary unary, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(unary, input);
    return capped(
        scaled_error(&exact, unary_sign(unary, input), output, exact_ulp_exponent(&exact, exact.format)));
}

double exact_error_relative(struct unary unary, uint64_t input, uint64_t output)
{
    struct exact exact = exact_of(unary, input);
    return capped(scaled_error(&exact, unary_sign(unary, input), output, 0) / approximate(&exact));
}

uint64_t exact_input_for(struct unary unary, int exponent)
{
    const struct format *format = op_format(unary.op);
    const struct function *function = op_function(unary.op);
    if (function_rises(function))
        return exponent > 0 ? 0 : format->infinity;
    struct unpacked input = value_unpack(format, function->takes_numerator ? unary.numerator : format->one);
    return value_scale_down(format, input, function->input_power * exponent);
}

void exact_normal_inputs(struct unary unary, uint64_t *first, uint64_t *last)
{
    const struct format *format = op_format(unary.op);
    uint64_t overflows = exact_input_for(unary, format->max_exponent + 1);
    *first = overflows < format->smallest_normal ? format->smallest_normal : overflows + 1;
    *last = exact_input_for(unary, 1 - format->max_exponent);
    *last -= *last == format->infinity;
    if (!exact_exists(unary, format->one) || value_is_denormal(format, unary.numerator))
        *last = 0;
}

uint64_t exact_first_vanishing(struct unary unary)
{
    const struct format *format = op_format(unary.op);
    return exact_input_for(unary, -format->max_exponent - (int)format->fraction_bits);
}
