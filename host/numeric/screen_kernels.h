/* The screens, written once. Each screen_NAME_BITS.c compiles them over its lanes, as KERNELS. */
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

LANE_FUNCTION vec number(real value)
{
    return splat(bits_of(value));
}

LANE_FUNCTION vec magnitude(vec a)
{
    return bit_and(a, splat(~SIGN));
}

LANE_FUNCTION mask members(const struct screen_set *set, size_t index)
{
    return mask_from(set->words[index / SCREEN_STEP] >> index % SCREEN_STEP);
}

LANE_FUNCTION struct screen_range range_across(const struct format *format, vec lowest, vec highest)
{
    struct screen_range range = {least_across(lowest), most_across(highest)};
    return (range.first ^ range.last) & format->sign ? (struct screen_range){0, 2 * format->sign - 1} : range;
}

/* One-to-one in y, so that a single changed output always shows. Released results depend on it. */
LANE_FUNCTION vec hash(vec x, vec y)
{
    vec mixed = add(mul(x, splat(BY_WIDTH(0x9e3779b1U, 0x9e3779b97f4a7c15U))), y);
    mixed = bit_xor(mixed, shift_right(mixed, LANE_BITS / 2));
    return mul(mixed, splat(BY_WIDTH(0x85ebca6bU, 0xd6e8feb86659fd93U)));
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
    vec sum = splat(0), upper_sum = sum, product_sum = sum;
    for (size_t i = 0, count = block->count; i < count; i += LANES) {
        if (LANES > 1)
            OS_PREFETCH(ahead + i);
        vec x = load((const word *)inputs + i);
        vec y = load((const word *)outputs + i);
        y = choose(greater(bit_and(y, unsigned_part), infinity), nan, y);
        store(kept_inputs + i, x);
        store(kept_outputs + i, y);
        least_x = least(least_x, x);
        least_y = least(least_y, y);
        most_x = most(most_x, x);
        most_y = most(most_y, y);
        vec mixed = hash(x, y);
        vec upper = shift_right(mixed, LANE_BITS / 2);
        sum = add(sum, BY_WIDTH(mixed, bit_xor(mixed, upper)));
        upper_sum = add(upper_sum, upper);
        product_sum = add(product_sum, mul(mixed, upper));
    }
    block->input_range = range_across(format, least_x, most_x);
    block->output_range = range_across(format, least_y, most_y);
    if (LANE_BITS == 64)
        return sum_across(sum);
    /* Narrow lanes give each pair 64 bits too: the hash below, and the product of it and its upper half
     * above. The sum of the upper halves recovers the carries that the lanes dropped. */
    uint64_t upper = (uint64_t)sum_across(upper_sum) << 16;
    return upper + (uint32_t)(sum_across(sum) - upper) + ((uint64_t)sum_across(product_sum) << 32);
}

/* A magnitude's bits less those of 1, with a denormal's exponent going on below the format's range. */
LANE_FUNCTION vec unbiased(vec size, bool plain)
{
    if (!plain) {
        vec normalised = sub(fsub(bit_or(size, number(1)), number(1)), splat(EXPONENT(BIAS - 1)));
        size = choose(greater(splat(EXPONENT(1)), size), normalised, size);
    }
    return sub(size, number(1));
}

/* A pair with the result's scale divided out, as in struct exact. */
struct scaled {
    vec m, y;
    vec shift; /* EXPONENT(-scale) */
};

LANE_FUNCTION struct scaled scale_pair(vec x, vec y, bool root, bool plain)
{
    const word period = EXPONENT(root ? 2 : 1);
    vec position = unbiased(plain ? magnitude(x) : most(magnitude(x), splat(1)), plain);
    vec shift = bit_and(position, splat(0 - period));
    if (root)
        shift = sub(shift_right(bit_xor(shift, splat(SIGN)), 1), splat(SIGN / 2));
    struct scaled scaled = {add(bit_and(position, splat(period - 1)), number(1)), add(magnitude(y), shift),
                            shift};
    if (!plain) {
        vec size = most(unbiased(magnitude(y), false), sub(splat(EXPONENT(SCREEN_LOWEST(LANE_BITS))), shift));
        size = least(size, sub(splat(EXPONENT(SCREEN_HIGHEST(LANE_BITS))), shift));
        scaled.y = bit_or(add(add(size, shift), number(1)), bit_and(root ? y : bit_xor(x, y), splat(SIGN)));
    }
    return scaled;
}

/* y - f(m), and the same over f(m). */
struct errors {
    vec absolute, relative;
};

LANE_FUNCTION struct errors reciprocal_errors(vec m, vec y)
{
    vec product = fmul(m, y);
    vec residual = fadd(fsub(product, number(1)), product_error(m, y, product));
    return (struct errors){fdiv(residual, m), residual};
}

LANE_FUNCTION struct errors root_errors(vec m, vec y, bool plain)
{
    vec size = plain ? y : magnitude(y); /* so that a wrong sign leaves a large residual */
    vec once = fmul(m, y);
    vec twice = fmul(once, size);
    vec residual = fadd(fadd(fsub(twice, number(1)), product_error(once, size, twice)),
                        fmul(product_error(m, y, once), size));
    /* sqrt(1 + residual) - 1 */
    vec series = fadd(fmul(fsub(fmul(residual, number(0.0625F)), number(0.125F)), residual), number(0.5F));
    vec relative = fmul(series, residual);
    vec dividend = fmul(relative, y);
    vec divisor = fadd(relative, number(1));
    mask far = greater(magnitude(residual), splat(POWER(SCREEN_NEAR(LANE_BITS))));
    if (mask_bits(far)) {
        vec root = fsqrt(m);
        relative = choose(far, fsub(fmul(y, root), number(1)), relative);
        dividend = choose(far, relative, dividend);
        divisor = choose(far, root, divisor);
    }
    return (struct errors){fdiv(dividend, divisor), relative};
}

LANE_FUNCTION void estimate_as(struct screen_block *block, const word *inputs, const word *outputs, bool root,
                               bool plain)
{
    const vec ulps_in_one = splat(POWER((int)block->format->fraction_bits + 1));
    /* The shifts between which the result's ULP follows its exponent. */
    const vec least_shift = splat(EXPONENT(-block->format->max_exponent - 1));
    const vec most_shift = splat(EXPONENT(block->format->max_exponent - 2));
    const word *ahead = block->ahead[1];
    word *ulps = block->errors;
    word *relatives = block->relatives;
    vec largest_error = splat(0), largest_relative = splat(0);
    for (size_t i = 0, count = block->count; i < count; i += LANES) {
        if (LANES > 1)
            OS_PREFETCH(ahead + i);
        vec y = load(outputs + i);
        struct scaled scaled = scale_pair(load(inputs + i), y, root, plain);
        struct errors errors =
            root ? root_errors(scaled.m, scaled.y, plain) : reciprocal_errors(scaled.m, scaled.y);
        vec factor = ulps_in_one;
        if (!plain && !root)
            factor = add(factor, sub(most(least(scaled.shift, most_shift), least_shift), scaled.shift));
        vec ulp = fmul(errors.absolute, factor);
        if (!plain) {
            mask finite = greater(splat(INFINITE), magnitude(y));
            ulp = choose(finite, ulp, splat(INFINITE));
            errors.relative = choose(finite, errors.relative, splat(INFINITE));
        }
        store(ulps + i, ulp);
        store(relatives + i, errors.relative);
        largest_error = most(largest_error, magnitude(ulp));
        largest_relative = most(largest_relative, magnitude(errors.relative));
    }
    block->largest_error = most_across(largest_error);
    block->largest_relative = most_across(largest_relative);
}

TARGET static void estimate(struct screen_block *block, const void *inputs, const void *outputs, bool plain)
{
    if (block->root && plain)
        estimate_as(block, inputs, outputs, true, true);
    else if (block->root)
        estimate_as(block, inputs, outputs, true, false);
    else if (plain)
        estimate_as(block, inputs, outputs, false, true);
    else
        estimate_as(block, inputs, outputs, false, false);
}

TARGET static void select_range(const void *column, size_t count, uint64_t keep, struct screen_range range,
                                struct screen_set *set)
{
    /* Moves the range to the bottom of the signed integers, where one comparison finds it. */
    const vec offset = splat(SIGN - range.first);
    const vec last = splat(SIGN + range.last - range.first);
    const vec kept = splat(keep);
    for (size_t i = 0; i < count; i += SCREEN_STEP) {
        uint64_t outside = 0;
        for (size_t lane = 0; lane < SCREEN_STEP; lane += LANES) {
            vec moved = add(bit_and(load((const word *)column + i + lane), kept), offset);
            outside |= mask_bits(greater(moved, last)) << lane;
        }
        set->words[i / SCREEN_STEP] = ~outside;
    }
}

TARGET static void rises(const struct screen_block *block, struct screen_set *set)
{
    const vec unsigned_part = splat(block->format->sign - 1);
    const vec sign = splat(block->format->sign);
    for (size_t i = 0, count = block->count; i < count; i += SCREEN_STEP) {
        const word *x = (const word *)block->inputs + i;
        const word *y = (const word *)block->outputs + i;
        uint64_t outputs = 0;
        uint64_t inputs = 0;
        for (size_t lane = 0; lane < SCREEN_STEP; lane += LANES)
            outputs |= mask_bits(greater(bit_and(load(y + lane), unsigned_part),
                                         bit_and(load(y + lane - 1), unsigned_part)))
                       << lane;
        for (size_t lane = 0; outputs && lane < SCREEN_STEP; lane += LANES) {
            vec before = load(x + lane - 1);
            mask same_sign =
                greater(splat(1), shift_right(bit_and(bit_xor(load(x + lane), before), sign), 1));
            inputs |= (mask_bits(greater(load(x + lane), before)) & mask_bits(same_sign)) << lane;
        }
        set->words[i / SCREEN_STEP] = inputs & outputs;
    }
}

TARGET static uint64_t largest(const void *column, size_t count, const struct screen_set *set)
{
    vec found = splat(0);
    for (size_t i = 0; i < count; i += LANES)
        found = most(found, choose(members(set, i), magnitude(load((const word *)column + i)), splat(0)));
    return most_across(found);
}

enum {
    GROUP_BINS = LANE_BITS / 4, /* a lane counts this many bins at once, in four bits each */
    MOST_GROUPED_BINS = 31,     /* as far as single_bit reaches */
    NIBBLE_RUN = 8 * LANES,     /* values after which those counters move into bytes */
    BYTE_RUN = 128 * LANES,     /* and after which the bytes are added up */
};

/* `bytes` holds the counts of every second bin from `bin`. */
LANE_FUNCTION void add_byte_counts(vec bytes, uint64_t *histogram, size_t bin, size_t last)
{
    const vec even = splat(0x00ff00ff00ff00ffU & (word)-1);
    const word sums[] = {sum_across(bit_and(bytes, even)), sum_across(bit_and(shift_right(bytes, 8), even))};
    for (size_t byte = 0; byte < sizeof(word) && bin + 2 * byte <= last; byte++)
        histogram[bin + 2 * byte] += sums[byte % 2] >> 16 * (byte / 2) & 0xffff;
}

/* `bins` holds four times each bin's number. */
LANE_FUNCTION void count_group(const word *bins, size_t count, size_t bin, size_t last, uint64_t *histogram)
{
    const vec nibbles = splat(0x0f0f0f0f0f0f0f0fU & (word)-1);
    vec even = splat(0), odd = splat(0);
    for (size_t i = 0; i < count; i += NIBBLE_RUN) {
        vec counters = splat(0);
        for (size_t j = 0; j < NIBBLE_RUN && i + j < count; j += LANES)
            counters = add(counters, single_bit(sub(load(bins + i + j), splat(4 * bin))));
        even = add(even, bit_and(counters, nibbles));
        odd = add(odd, bit_and(shift_right(counters, 4), nibbles));
    }
    add_byte_counts(even, histogram, bin, last);
    add_byte_counts(odd, histogram, bin + 1, last);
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

/* The nearest whole number of 2^-bits: adding a large number rounds away the rest. */
LANE_FUNCTION vec in_units(vec a, int bits)
{
    const vec large = splat(POWER(FRACTION_BITS - bits) + EXPONENT(1) / 2);
    return sub(fadd(a, large), large);
}

LANE_FUNCTION vec linear_bin(vec error)
{
    return add(in_units(fsub(error, number(0.125F)), 2), splat(HISTOGRAM_BINS / 2));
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

TARGET static size_t set_size(const struct screen_set *set)
{
    size_t size = 0;
    for (size_t i = 0; i < SCREEN_WORDS; i++)
        size += count_ones(set->words[i]);
    return size;
}

const struct screen_kernels KERNELS = {survey, estimate, select_range, rises, largest, tally, set_size};
