/* Sets of lanes. */
#pragma once

#include "numeric/simd/common.h"

TARGET static void select_range(const void *column, size_t count, uint64_t keep, struct filter_range range,
                                struct filter_set *set)
{
    /* Moves the range to the bottom of the signed integers, where one comparison finds it. */
    const vec offset = splat(SIGN - range.first);
    const vec last = splat(SIGN + range.last - range.first);
    const vec kept = splat(keep);
    for (size_t i = 0; i < count; i += FILTER_STEP) {
        uint64_t outside = 0;
        for (size_t lane = 0; lane < FILTER_STEP; lane += LANES) {
            vec moved = add(bit_and(load((const word *)column + i + lane), kept), offset);
            outside |= mask_bits(greater(moved, last)) << lane;
        }
        set->words[i / FILTER_STEP] = ~outside;
    }
}

/* A difference of magnitudes, or of values of one sign, is negative where the second is the larger. */
LANE_FUNCTION void rises_as(const struct filter_block *block, struct filter_set *set, const word *numerators)
{
    const vec unsigned_part = splat(block->format->sign - 1);
    const vec sign = splat(block->format->sign);
    const size_t back = block->function->slope == SLOPE_RISES;
    for (size_t i = 0, count = block->count; i < count; i += FILTER_STEP) {
        uint64_t found = 0;
        for (size_t lane = 0; lane < FILTER_STEP; lane += LANES) {
            const word *x = (const word *)block->inputs + i + lane;
            const word *y = (const word *)block->outputs + i + lane;
            vec changed = bit_and(bit_xor(load(x - 1), load(x)), sign);
            if (numerators) {
                vec other = bit_xor(load(numerators + i + lane - 1), load(numerators + i + lane));
                changed = shift_right(bit_or(changed, bit_or(other, shift_left(other, 1))), 1);
            }
            vec output =
                sub(bit_and(load(y + back - 1), unsigned_part), bit_and(load(y - back), unsigned_part));
            vec all = bit_and(bit_and(sub(load(x - 1), load(x)), output), sub(changed, splat(1)));
            found |= mask_bits(greater(splat(0), all)) << lane;
        }
        set->words[i / FILTER_STEP] = found;
    }
}

TARGET static void rises(const struct filter_block *block, struct filter_set *set)
{
    if (block->numerators)
        rises_as(block, set, block->numerators);
    else
        rises_as(block, set, NULL);
}

TARGET static uint64_t largest(const void *column, size_t count, const struct filter_set *set)
{
    vec found = splat(0);
    for (size_t i = 0; i < count; i += LANES)
        found = most(found, choose(members(set, i), magnitude(load((const word *)column + i)), splat(0)));
    return most_across(found);
}

TARGET static size_t set_size(const struct filter_set *set)
{
    size_t size = 0;
    for (size_t i = 0; i < FILTER_WORDS; i++)
        size += count_ones(set->words[i]);
    return size;
}
