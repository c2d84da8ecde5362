/* The histogram and the sum of errors. */
#pragma once

#include "numeric/simd/common.h"

enum {
    GROUP_BINS = LANE_BITS / 4, /* a lane counts this many bins at once, in four bits each */
    MOST_GROUPED_BINS = 31,     /* as far as single_bit reaches */
    NIBBLE_RUN = 8 * LANES,     /* values after which those counters move into bytes */
    BYTE_RUN = 128 * LANES,     /* and after which the bytes are added up */
};

/* A group's counts, a byte for each bin. */
struct byte_counts {
    vec even, odd;
};

LANE_FUNCTION struct byte_counts add_nibbles(struct byte_counts counts, vec nibbles)
{
    const vec low = splat(0x0f0f0f0f0f0f0f0fU & (word)-1);
    return (struct byte_counts){add(counts.even, bit_and(nibbles, low)),
                                add(counts.odd, bit_and(shift_right(nibbles, 4), low))};
}

LANE_FUNCTION void add_byte_counts(struct byte_counts counts, uint64_t *bins, size_t bin_count)
{
    const vec low = splat(0x00ff00ff00ff00ffU & (word)-1);
    const word sums[] = {sum_across(bit_and(counts.even, low)), sum_across(bit_and(counts.odd, low)),
                         sum_across(bit_and(shift_right(counts.even, 8), low)),
                         sum_across(bit_and(shift_right(counts.odd, 8), low))};
    for (size_t bin = 0; bin < GROUP_BINS && bin < bin_count; bin++)
        bins[bin] += sums[bin % 4] >> 16 * (bin / 4) & 0xffff;
}

/* `bins` holds four times each bin's number. */
LANE_FUNCTION void count_group(const word *bins, size_t count, size_t bin, size_t last, uint64_t *histogram)
{
    struct byte_counts counts = {splat(0), splat(0)};
    for (size_t i = 0; i < count; i += NIBBLE_RUN) {
        vec nibbles = splat(0);
        for (size_t j = 0; j < NIBBLE_RUN && i + j < count; j += LANES)
            nibbles = add(nibbles, single_bit(sub(load(bins + i + j), splat(4 * bin))));
        counts = add_nibbles(counts, nibbles);
    }
    add_byte_counts(counts, histogram + bin, last + 1 - bin);
}

/* Lanes outside the set are in the bin after `last`, or later. */
LANE_FUNCTION void count_bins(const word *bins, size_t count, size_t first, size_t last, uint64_t *histogram)
{
    if (LANES == 1 || last - first >= MOST_GROUPED_BINS) {
        for (size_t i = 0; i < count; i++)
            if (bins[i] / 4 <= last)
                histogram[bins[i] / 4]++;
        return;
    }
    for (size_t i = 0; i < count; i += BYTE_RUN)
        for (size_t bin = first; bin <= last; bin += GROUP_BINS)
            count_group(bins + i, count - i < BYTE_RUN ? count - i : BYTE_RUN, bin, last, histogram);
}

/* Adding this rounds a small number to a whole number of 2^-bits, which then stands in the sum's low bits. */
LANE_FUNCTION vec rounder(int bits)
{
    return splat(POWER(FRACTION_BITS - bits) + EXPONENT(1) / 2);
}

LANE_FUNCTION vec in_units(vec a, int bits)
{
    return sub(fadd(a, rounder(bits)), rounder(bits));
}

/* rounder(2), plus the error's quarter ULPs rounded down. Ties to even put each half ULP in the bin above it.
 */
LANE_FUNCTION vec rounded_to_bin(vec error)
{
    return fadd(fsub(error, number(0.125F)), rounder(2));
}

LANE_FUNCTION vec linear_bin(vec error)
{
    return add(sub(rounded_to_bin(error), rounder(2)), splat(HISTOGRAM_BINS / 2));
}

LANE_FUNCTION vec any_bin(vec error, vec cut)
{
    /* A bin holds its lower edge, which below zero is the larger magnitude. */
    vec size = sub(magnitude(error), shift_right(error, LANE_BITS - 1));
    vec outward = least(shift_right(sub(size, number(4)), FRACTION_BITS), splat(HISTOGRAM_OUTER_BINS - 1));
    vec outer = choose(greater(splat(0), error), sub(splat(HISTOGRAM_OUTER_BINS - 1), outward),
                       add(splat(HISTOGRAM_OUTER_BINS + HISTOGRAM_LINEAR_BINS), outward));
    return choose(greater(number(4), size), linear_bin(cut), outer);
}

TARGET static int64_t tally(const struct screen_block *block, const struct screen_set *set,
                            uint64_t *histogram)
{
    const word *errors = block->errors;
    const size_t count = block->count;
    word *bins = block->spare;
    vec sum = splat(0);
    size_t first = 0;
    size_t last = 0;
    if (!set && block->largest_error < bits_of(4)) {
        for (size_t i = 0; i < count; i += LANES) {
            sum = add(sum, in_units(load(errors + i), 10));
            store(bins + i, shift_left(linear_bin(load(errors + i)), 2));
        }
        last = HISTOGRAM_BINS / 2 + (size_t)(4 * real_of((word)block->largest_error));
        last += last + 1 < HISTOGRAM_BINS / 2 + HISTOGRAM_LINEAR_BINS / 2; /* rounding may cross an edge */
        first = HISTOGRAM_BINS - 1 - last;
    } else {
        vec lowest = splat(HISTOGRAM_BINS), highest = splat(0);
        for (size_t i = 0; i < count; i += LANES) {
            mask counts = set ? members(set, i) : mask_from(UINT64_MAX);
            vec error = load(errors + i);
            vec cut = bit_or(least(magnitude(error), number(8)), bit_and(error, splat(SIGN)));
            vec bin = choose(counts, any_bin(error, cut), splat(HISTOGRAM_BINS));
            sum = add(sum, choose(counts, in_units(cut, 10), splat(0)));
            lowest = least(lowest, bin);
            highest = most(highest, choose(counts, bin, splat(0)));
            store(bins + i, bin);
        }
        first = (size_t)least_across(lowest);
        last = (size_t)most_across(highest);
        for (size_t i = 0; i < count; i += LANES)
            store(bins + i, shift_left(least(load(bins + i), splat(last + 1)), 2));
    }
    count_bins(bins, count, first, last, histogram);
    return (int32_t)(uint32_t)sum_across(sum);
}
