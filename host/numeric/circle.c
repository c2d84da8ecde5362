#include "numeric/circle.h"

#include <math.h>

enum {
    INVERSE_PI_LIMBS = 12,
    /* They take the error of the reduction, and the zeros that lead a reduced angle. */
    GUARD_LIMBS = 2,
    /* No float from 1 on has a sine or a cosine below 2 to this. */
    SMALLEST_RESULT = -32,
};

static const uint64_t PI[FIXED_LIMBS] = {0xd3f84d5b5b547091, 0xcc0ac29b7c97c50d, 0x7be5466cf34e90c6,
                                         0x9452821e638d0137, 0x0082efa98ec4e6c8, 0x4a4093822299f31d,
                                         0x313198a2e0370734, 0x3243f6a8885a308d};
/* All its bits are after the point. */
static const uint64_t INVERSE_PI[INVERSE_PI_LIMBS] = {
    0x8ffc4bffef02cc07, 0x4e422fc5defc941d, 0x9cc8eb1cc1a99cfa, 0x74ce38135a2fbf20,
    0x74411afa975da242, 0x7f0ef58e5894d39f, 0x0324977504e8c90e, 0xdb92371d2126e970,
    0xff28b1d5ef5de2b0, 0x6db14acc9e21c820, 0xfe13abe8fa9a6ee0, 0x517cc1b727220a94};

uint64_t circle_inverse_pi(int first, int count)
{
    uint64_t bits = 0;
    limbs_window(&bits, 1, INVERSE_PI, INVERSE_PI_LIMBS, 64 * INVERSE_PI_LIMBS - (first + count - 1));
    return bits & (((uint64_t)1 << count) - 1);
}

/* Gives the distance from the angle to the nearest multiple of pi, in half turns, in `count` limbs of which
 * all bits but the first are after the point. Higher bits of 1/pi would only add whole turns. Returns whether
 * the sine is negative. */
static OS_INLINE bool reduce(struct operand x, bool quarter, uint64_t *turns, int count)
{
    const uint64_t half_turn = (uint64_t)1 << 63;
    uint64_t window[FIXED_LIMBS + GUARD_LIMBS] = {0};
    limbs_window(window, count, INVERSE_PI, INVERSE_PI_LIMBS,
                 64 * (INVERSE_PI_LIMBS - count) + 1 - x.exponent);
    limbs_multiply(turns, &x.whole, 1, window, count);
    uint64_t *top = &turns[count - 1];
    *top += quarter ? half_turn / 2 : 0;
    bool negative = *top & half_turn;
    if (*top & half_turn / 2)
        limbs_negate(turns, count);
    *top &= half_turn - 1;
    return negative;
}

bool circle_is_negative(struct operand x, bool quarter)
{
    uint64_t turns[GUARD_LIMBS + 1] = {0};
    return reduce(x, quarter, turns, GUARD_LIMBS);
}

/* The angle, from 0 to pi/2, is `lead` / 2^shift. Its sine is that times the series of sin(a) / a. */
static OS_INLINE int enclose_as(struct operand x, bool quarter, uint64_t *value, int n)
{
    uint64_t lead[FIXED_LIMBS] = {0};
    int shift = -x.exponent - 23;
    if (shift > 0 && !quarter) {
        fixed_set(lead, x.whole, -23, n);
    } else {
        uint64_t turns[FIXED_LIMBS + GUARD_LIMBS + 1] = {0};
        reduce(x, quarter, turns, n + GUARD_LIMBS);
        int length = limbs_length(turns, n + GUARD_LIMBS);
        shift = 64 * (n + GUARD_LIMBS) - 1 - length;
        limbs_window(lead, n, turns, n + GUARD_LIMBS, length - fixed_point(n));
        fixed_scale(lead, PI, n);
    }
    uint64_t square[FIXED_LIMBS] = {0};
    uint64_t term[FIXED_LIMBS] = {0};
    fixed_multiply(square, lead, lead, 2 * shift, n);
    fixed_set(term, 1, 0, n);
    fixed_set(value, 1, 0, n);
    for (uint32_t i = 2; limbs_length(term, n); i += 2) {
        uint64_t factor[FIXED_LIMBS] = {0};
        fixed_divide(factor, square, i * (i + 1), n);
        fixed_multiply(term, term, factor, 0, n);
        limbs_add(value, term, i % 4, n);
    }
    fixed_multiply(value, value, lead, 0, n);
    return -shift;
}

int circle_enclose(struct operand x, bool quarter, uint64_t *value, int n)
{
    return n == 1 ? enclose_as(x, quarter, value, 1) : enclose_as(x, quarter, value, n);
}

bool circle_may_turn(const struct format *format, uint64_t first, uint64_t last, bool quarter)
{
    double width = fabs(value_to_double(format, last) - value_to_double(format, first));
    return !(width < 3) || circle_is_negative(operand_of(format, first), !quarter) !=
                               circle_is_negative(operand_of(format, last), !quarter);
}

uint64_t circle_special(const struct format *format, const uint64_t *operands)
{
    (void)operands;
    return value_nan(format);
}

struct reach circle_reach(const struct function *function, const struct format *format,
                          const uint64_t *operands, int exponent, uint64_t first)
{
    uint64_t x = value_magnitude(format, operands[ARG_X]);
    if (exponent > 0 || exponent <= SMALLEST_RESULT)
        return (struct reach){exponent < 0, {first, format->infinity - 1}};
    /* A few halves, such as 355, lie so near a zero that their result is denormal. */
    return x < format->one ? (struct reach){true, {first, format->one - 1}}
                           : (struct reach){function->exact(format, operands).scale > exponent, {x, x}};
}
