/* What the kernels share. A lanes_NAME.h comes before it. */
#pragma once

#include "numeric/screen.h"

#define FRACTION_BITS BY_WIDTH(23, 52)
#define BIAS BY_WIDTH(127, 1023)
#define SIGN ((word)1 << (LANE_BITS - 1))
/* A whole number in the place of the exponent, and 2 to its power. */
#define EXPONENT(number) ((word)(number) << FRACTION_BITS)
#define POWER(number) EXPONENT(BIAS + (number))
#define INFINITE POWER(BIAS + 1)

/* Defines a function that joins all lanes of a vector. */
#define ACROSS(name, join)                                                                                   \
    LANE_FUNCTION word name(vec a)                                                                           \
    {                                                                                                        \
        for (int lanes = LANES / 2; lanes; lanes /= 2)                                                       \
            a = join(a, rotated(a, lanes));                                                                  \
        return first_lane(a);                                                                                \
    }
ACROSS(sum_across, add)
ACROSS(least_across, least)
ACROSS(most_across, most)
ACROSS(any_across, bit_or)

LANE_FUNCTION vec number(real value)
{
    return splat(bits_of(value));
}

LANE_FUNCTION vec magnitude(vec a)
{
    return bit_and(a, splat(~SIGN));
}

/* A single lane is too slow to wait for memory. */
LANE_FUNCTION void prefetch(const word *address)
{
    if (LANES > 1)
        OS_PREFETCH(address);
}

LANE_FUNCTION mask members(const struct screen_set *set, size_t index)
{
    return mask_from(set->words[index / SCREEN_STEP] >> index % SCREEN_STEP);
}
