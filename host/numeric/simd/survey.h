/* The first pass over a block: its ranges and its fingerprint. */
#pragma once

#include "numeric/simd/common.h"

LANE_FUNCTION struct screen_range range_across(const struct format *format, vec lowest, vec highest)
{
    struct screen_range range = {least_across(lowest), most_across(highest)};
    return (range.first ^ range.last) & format->sign ? (struct screen_range){0, 2 * format->sign - 1} : range;
}

/* A fingerprint under way: the sum of a hash of each pair. Released results depend on it. */
struct digest {
    vec sum, upper_sum, product_sum;
};

/* The hash is one-to-one in y, so that a single changed output always shows. */
LANE_FUNCTION struct digest digest_add(struct digest digest, vec x, vec y)
{
    vec mixed = add(mul(x, splat(BY_WIDTH(0x9e3779b1U, 0x9e3779b97f4a7c15U))), y);
    mixed = bit_xor(mixed, shift_right(mixed, LANE_BITS / 2));
    mixed = mul(mixed, splat(BY_WIDTH(0x85ebca6bU, 0xd6e8feb86659fd93U)));
    vec upper = shift_right(mixed, LANE_BITS / 2);
    return (struct digest){add(digest.sum, BY_WIDTH(mixed, bit_xor(mixed, upper))),
                           add(digest.upper_sum, upper), add(digest.product_sum, mul(mixed, upper))};
}

LANE_FUNCTION uint64_t digest_across(struct digest digest)
{
    if (LANE_BITS == 64)
        return sum_across(digest.sum);
    /* Narrow lanes give each pair 64 bits too: the hash below, and above it the product of the hash and its
     * upper half. The sum of the upper halves recovers the carries that the lanes dropped. */
    uint64_t upper = (uint64_t)sum_across(digest.upper_sum) << 16;
    return upper + (uint32_t)(sum_across(digest.sum) - upper) +
           ((uint64_t)sum_across(digest.product_sum) << 32);
}

TARGET static uint64_t survey(struct screen_block *block, const void *inputs, const void *outputs)
{
    const struct format *format = block->format;
    const vec unsigned_part = splat(format->sign - 1);
    const vec infinity = splat(format->infinity);
    const vec nan = splat(value_nan(format));
    const word *ahead = block->ahead[0];
    word *kept_inputs = block->inputs;
    word *kept_outputs = block->outputs;
    vec least_x = splat(~SIGN), least_y = least_x, most_x = splat(SIGN), most_y = most_x;
    struct digest digest = {splat(0), splat(0), splat(0)};
    for (size_t i = 0, count = block->count; i < count; i += LANES) {
        prefetch(ahead + i);
        vec x = load((const word *)inputs + i);
        vec y = load((const word *)outputs + i);
        y = choose(greater(bit_and(y, unsigned_part), infinity), nan, y);
        store(kept_inputs + i, x);
        store(kept_outputs + i, y);
        least_x = least(least_x, x);
        least_y = least(least_y, y);
        most_x = most(most_x, x);
        most_y = most(most_y, y);
        digest = digest_add(digest, x, y);
    }
    block->input_range = range_across(format, least_x, most_x);
    block->output_range = range_across(format, least_y, most_y);
    return digest_across(digest);
}
