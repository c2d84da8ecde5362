/* Estimates of each pair's error. docs/judge.md follows these steps, to bound what they lose. */
#pragma once

#include "numeric/simd/common.h"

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

/* An output's magnitude, shifted, and kept between the limits. */
LANE_FUNCTION vec scale_output(vec y, vec shift)
{
    vec size = most(unbiased(magnitude(y), false), sub(splat(EXPONENT(FILTER_LOWEST(LANE_BITS))), shift));
    size = least(size, sub(splat(EXPONENT(FILTER_HIGHEST(LANE_BITS))), shift));
    return add(add(size, shift), number(1));
}

LANE_FUNCTION struct scaled scale_pair(vec x, vec y, bool root, bool plain)
{
    const word period = EXPONENT(root ? 2 : 1);
    vec position = unbiased(plain ? magnitude(x) : most(magnitude(x), splat(1)), plain);
    vec shift = bit_and(position, splat(0 - period));
    if (root)
        shift = sub(shift_right(bit_xor(shift, splat(SIGN)), 1), splat(SIGN / 2));
    struct scaled scaled = {add(bit_and(position, splat(period - 1)), number(1)), add(magnitude(y), shift),
                            shift};
    if (!plain)
        scaled.y = bit_or(scale_output(y, shift), bit_and(root ? y : bit_xor(x, y), splat(SIGN)));
    return scaled;
}

/* y - f(m), and the same over f(m). */
struct errors {
    vec absolute, relative;
};

#define TINY POWER(FILTER_TINY(LANE_BITS))

/* a b - 1, with one rounding where a b is from 1/2 to 2. `near` says that no other case matters. */
LANE_FUNCTION vec product_less_one(vec a, vec b, bool near)
{
    if (near && FUSED)
        return product_error(a, b, number(1));
    vec product = fmul(a, b);
    return fadd(fsub(product, number(1)), product_error(a, b, product));
}

LANE_FUNCTION struct errors reciprocal_errors(vec m, vec y)
{
    vec residual = product_less_one(m, y, false);
    struct errors errors = {fmul(residual, y), residual};
    mask large = greater(magnitude(residual), splat(TINY));
    if (mask_bits(large))
        errors.absolute = choose(large, fdiv(residual, m), errors.absolute);
    return errors;
}

/* m y `size` - 1. A `size` of |y| leaves a wrong sign a large residual. */
LANE_FUNCTION vec root_residual(vec m, vec y, vec size)
{
    vec product = fmul(m, y);
    return fadd(product_less_one(product, size, true), fmul(product_error(m, y, product), size));
}

LANE_FUNCTION struct errors large_root_errors(vec m, vec y, vec residual)
{
    /* sqrt(1 + residual) - 1 */
    vec series = fadd(fmul(fsub(fmul(residual, number(0.0625F)), number(0.125F)), residual), number(0.5F));
    vec relative = fmul(series, residual);
    vec dividend = fmul(relative, y);
    vec divisor = fadd(relative, number(1));
    mask far = greater(magnitude(residual), splat(POWER(FILTER_NEAR(LANE_BITS))));
    if (mask_bits(far)) {
        vec root = fsqrt(m);
        relative = choose(far, fsub(fmul(y, root), number(1)), relative);
        dividend = choose(far, relative, dividend);
        divisor = choose(far, root, divisor);
    }
    return (struct errors){fdiv(dividend, divisor), relative};
}

LANE_FUNCTION struct errors root_errors(vec m, vec y, bool plain)
{
    vec residual = root_residual(m, y, plain ? y : magnitude(y));
    vec half = fmul(residual, number(0.5F));
    mask large = greater(magnitude(residual), splat(TINY));
    if (!mask_bits(large))
        return (struct errors){fmul(half, y), half};
    struct errors errors = large_root_errors(m, y, residual);
    return (struct errors){choose(large, errors.absolute, fmul(half, y)),
                           choose(large, errors.relative, half)};
}

/* f as a rounded value and the rest, which an output is measured against. */
struct split_result {
    vec head, tail, shift;
};

/* What a block's quotients share. */
struct numerator {
    vec n, sign, exponent;
    vec least,
        most; /* the divisor's exponents, outside which a result is so far out that no figure changes */
};

LANE_FUNCTION struct numerator numerator_of(const struct filter_block *block)
{
    const struct format *format = block->format;
    struct unpacked a = value_unpack(format, block->numerator);
    int least = a.exponent - format->max_exponent - 1 + FILTER_LOWEST(LANE_BITS);
    int most = a.exponent + format->max_exponent + (int)format->fraction_bits - FILTER_LOWEST(LANE_BITS);
    return (struct numerator){
        splat(POWER(0) | ((word)(a.significand >> (52 - FRACTION_BITS)) & (EXPONENT(1) - 1))),
        splat(block->numerator & format->sign ? SIGN : 0), splat(EXPONENT(a.exponent)),
        splat(EXPONENT(least > -BIAS - 64 ? least : -BIAS - 64)),
        splat(EXPONENT(most < BIAS + 1 ? most : BIAS + 1))};
}

LANE_FUNCTION struct split_result split_quotient(const struct numerator *a, struct scaled x)
{
    vec above = choose(greater(a->n, x.m), splat(EXPONENT(1)), splat(0));
    vec n = sub(a->n, above);
    vec head = fdiv(n, x.m);
    vec product = fmul(head, x.m);
    return (struct split_result){head, fdiv(fsub(fsub(n, product), product_error(head, x.m, product)), x.m),
                                 sub(sub(least(most(x.shift, a->least), a->most), a->exponent), above)};
}

LANE_FUNCTION struct split_result split_root(struct scaled x)
{
    vec above = choose(greater(x.m, number(1)), splat(EXPONENT(1)), splat(0));
    vec n = sub(x.m, add(above, above));
    vec head = fsqrt(n);
    vec square = fmul(head, head);
    return (struct split_result){
        head, fdiv(fsub(fsub(n, square), product_error(head, head, square)), fadd(head, head)),
        sub(sub(splat(0), x.shift), above)};
}

LANE_FUNCTION struct errors split_errors(struct split_result result, vec y, vec sign)
{
    vec absolute = fsub(fsub(bit_or(scale_output(y, result.shift), bit_and(sign, splat(SIGN))), result.head),
                        result.tail);
    return (struct errors){absolute, fdiv(absolute, result.head)};
}

LANE_FUNCTION void estimate_as(struct filter_block *block, const word *inputs, const word *outputs,
                               enum estimate kind, bool plain)
{
    const bool root = kind == ESTIMATE_RECIPROCAL_ROOT || kind == ESTIMATE_ROOT;
    struct numerator numerator;
    if (kind == ESTIMATE_QUOTIENT)
        numerator = numerator_of(block);
    const vec ulps_in_one = splat(POWER((int)block->format->fraction_bits + 1));
    /* The shifts between which the result's ULP follows its exponent. */
    const vec least_shift = splat(EXPONENT(-block->format->max_exponent - 1));
    const vec most_shift = splat(EXPONENT(block->format->max_exponent - 2));
    word *ulps = block->errors;
    word *relatives = block->relatives;
    vec largest_error = splat(0), largest_finite = splat(0), largest_relative = splat(0);
    for (size_t i = 0, count = block->count; i < count; i += LANES) {
        vec y = load(outputs + i);
        vec x = load(inputs + i);
        struct scaled scaled = scale_pair(x, y, root, plain);
        mask finite = greater(splat(INFINITE), magnitude(y));
        struct errors errors;
        if (kind == ESTIMATE_QUOTIENT || kind == ESTIMATE_ROOT) {
            struct split_result result = root ? split_root(scaled) : split_quotient(&numerator, scaled);
            errors = split_errors(result, y, root ? y : bit_xor(bit_xor(x, y), numerator.sign));
            scaled.shift = result.shift;
        } else {
            /* An output that is not finite gets no estimate, and must not send its neighbours the slow way.
             */
            if (!plain) {
                scaled.m = choose(finite, scaled.m, number(1));
                scaled.y = choose(finite, scaled.y, number(1));
            }
            errors = root ? root_errors(scaled.m, scaled.y, plain) : reciprocal_errors(scaled.m, scaled.y);
        }
        vec factor = ulps_in_one;
        if (!plain && !root)
            factor = add(factor, sub(most(least(scaled.shift, most_shift), least_shift), scaled.shift));
        vec ulp = fmul(errors.absolute, factor);
        largest_finite = most(largest_finite, plain ? splat(0) : choose(finite, magnitude(ulp), splat(0)));
        if (!plain) {
            ulp = choose(finite, ulp, splat(INFINITE));
            errors.relative = choose(finite, errors.relative, splat(INFINITE));
        }
        store(ulps + i, ulp);
        store(relatives + i, errors.relative);
        largest_error = most(largest_error, magnitude(ulp));
        largest_relative = most(largest_relative, magnitude(errors.relative));
    }
    block->largest_error = most_across(largest_error);
    block->largest_finite = plain ? block->largest_error : most_across(largest_finite);
    block->largest_relative = most_across(largest_relative);
}

TARGET static void estimate(struct filter_block *block, const void *inputs, const void *outputs, bool plain)
{
    enum estimate kind = block->function->estimate;
    if (kind == ESTIMATE_QUOTIENT)
        estimate_as(block, inputs, outputs, ESTIMATE_QUOTIENT, false);
    else if (kind == ESTIMATE_ROOT)
        estimate_as(block, inputs, outputs, ESTIMATE_ROOT, false);
    else if (kind == ESTIMATE_RECIPROCAL_ROOT && plain)
        estimate_as(block, inputs, outputs, ESTIMATE_RECIPROCAL_ROOT, true);
    else if (kind == ESTIMATE_RECIPROCAL_ROOT)
        estimate_as(block, inputs, outputs, ESTIMATE_RECIPROCAL_ROOT, false);
    else if (plain)
        estimate_as(block, inputs, outputs, ESTIMATE_RECIPROCAL, true);
    else
        estimate_as(block, inputs, outputs, ESTIMATE_RECIPROCAL, false);
}
