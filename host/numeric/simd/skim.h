/* All that a sweep needs of a steady block, in one pass. It gives the bits that the other kernels would. */
#pragma once

#include "numeric/simd/estimate.h"
#include "numeric/simd/survey.h"
#include "numeric/simd/tally.h"

enum {
    SKIM_GROUPS = SKIM_BINS / GROUP_BINS,
    SKIM_RUN = (int)BYTE_RUN < (int)SCREEN_BLOCK ? (int)BYTE_RUN : (int)SCREEN_BLOCK,
};

/* Nothing is known of the pairs until the pass ends, so each of these also watches an assumption. */
struct skimmed {
    struct digest digest;
    vec strays, signs; /* the bits in which inputs differ, and all bits of the scaled outputs */
    vec rise, largest_error, largest_residual, nearest_half, error_sum;
};

/* What the first input fixes for all. */
struct steady {
    vec x, to_m, to_y, to_ulps, to_half;
};

/* Returns the errors. */
LANE_FUNCTION vec skim_vector(struct skimmed *seen, const struct steady *steady, const word *inputs,
                              const word *outputs, bool root)
{
    vec x = load(inputs);
    vec output = load(outputs);
    seen->digest = digest_add(seen->digest, x, output);
    seen->rise = most(seen->rise, sub(output, load(outputs - 1)));
    vec m = add(x, steady->to_m);
    vec y = add(output, steady->to_y);
    seen->strays = bit_or(seen->strays, bit_xor(x, steady->x));
    seen->signs = bit_or(seen->signs, y);
    vec residual = root ? root_residual(m, y, y) : product_less_one(m, y, true);
    vec error = fmul(residual, add(output, steady->to_ulps));
    seen->largest_residual = most(seen->largest_residual, magnitude(residual));
    seen->largest_error = most(seen->largest_error, magnitude(error));
    seen->nearest_half = least(seen->nearest_half, add(magnitude(error), steady->to_half));
    seen->error_sum = add(seen->error_sum, fadd(error, rounder(10)));
    return error;
}

LANE_FUNCTION bool skim_as(struct screen_block *block, const word *inputs, const word *outputs,
                           struct screen_skim *skim, bool root)
{
    vec x = splat(inputs[0]);
    struct scaled scaled = scale_pair(x, splat(0), root, true);
    vec to_y = add(scaled.shift, bit_and(x, splat(SIGN)));
    const struct steady steady = {x, sub(scaled.m, x), to_y,
                                  add(to_y, splat(EXPONENT(FRACTION_BITS + !root))),
                                  splat(SIGN - skim->near_half.first)};
    const vec first_place = shift_left(sub(rounder(2), splat(SKIM_BINS / 2)), 2);
    const vec zero = splat(0);
    struct skimmed seen = {{zero, zero, zero}, zero, zero, zero, zero, zero, splat(~SIGN), zero};
    const word *const ahead[] = {block->ahead[0], block->ahead[1]};
    word *errors = block->errors;
    memset(skim->bins, 0, sizeof skim->bins);
    for (size_t i = 0; i < SCREEN_BLOCK;) {
        struct byte_counts counts[2] = {{zero, zero}, {zero, zero}};
        for (size_t run = 0; run < SKIM_RUN / NIBBLE_RUN; run++) {
            vec nibbles[2] = {zero, zero};
            for (size_t end = i + NIBBLE_RUN; i < end; i += LANES) {
                prefetch(ahead[0] + i);
                prefetch(ahead[1] + i);
                vec error = skim_vector(&seen, &steady, inputs + i, outputs + i, root);
                store(errors + i, error);
                vec place = shift_left(rounded_to_bin(error), 2);
                for (size_t group = 0; group < SKIM_GROUPS; group++)
                    nibbles[group] =
                        add(nibbles[group],
                            single_bit(sub(place, add(first_place, splat(4 * group * GROUP_BINS)))));
            }
            for (size_t group = 0; group < SKIM_GROUPS; group++)
                counts[group] = add_nibbles(counts[group], nibbles[group]);
        }
        for (size_t group = 0; group < SKIM_GROUPS; group++)
            add_byte_counts(counts[group], skim->bins + group * GROUP_BINS, GROUP_BINS);
    }
    word residual = most_across(seen.largest_residual);
    block->largest_error = most_across(seen.largest_error);
    block->largest_relative = root && residual ? residual - EXPONENT(1) : residual;
    skim->fingerprint = digest_across(seen.digest);
    skim->error_sum =
        (int32_t)(uint32_t)(sum_across(seen.error_sum) - SCREEN_BLOCK * first_lane(rounder(10)));
    skim->may_rise = most_across(seen.rise) != 0;
    return any_across(seen.strays) < EXPONENT(1) >> SLICE_BITS && any_across(seen.signs) < SIGN &&
           residual <= TINY && block->largest_error < bits_of(SKIM_ULPS) &&
           (least_across(seen.nearest_half) ^ SIGN) > skim->near_half.last - skim->near_half.first;
}

TARGET static bool skim(struct screen_block *block, const void *inputs, const void *outputs,
                        struct screen_skim *found)
{
    return block->root ? skim_as(block, inputs, outputs, found, true)
                       : skim_as(block, inputs, outputs, found, false);
}
