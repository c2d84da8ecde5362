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

TARGET static void rises(const struct filter_block *block, struct filter_set *set)
{
    const vec unsigned_part = splat(block->format->sign - 1);
    const vec sign = splat(block->format->sign);
    const size_t back = block->function->slope == SLOPE_RISES;
    for (size_t i = 0, count = block->count; i < count; i += FILTER_STEP) {
        const word *x = (const word *)block->inputs + i;
        const word *y = (const word *)block->outputs + i;
        uint64_t outputs = 0;
        uint64_t inputs = 0;
        for (size_t lane = 0; lane < FILTER_STEP; lane += LANES)
            outputs |= mask_bits(greater(bit_and(load(y + lane - back), unsigned_part),
                                         bit_and(load(y + lane + back - 1), unsigned_part)))
                       << lane;
        for (size_t lane = 0; outputs && lane < FILTER_STEP; lane += LANES) {
            vec before = load(x + lane - 1);
            mask same_sign =
                greater(splat(1), shift_right(bit_and(bit_xor(load(x + lane), before), sign), 1));
            inputs |= (mask_bits(greater(load(x + lane), before)) & mask_bits(same_sign)) << lane;
        }
        set->words[i / FILTER_STEP] = inputs & outputs;
    }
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
