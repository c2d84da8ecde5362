/* Fixed-point numbers from 0 to 16, of `n` 64-bit limbs, least significant first. A unit is the last place,
 * 2^-(64 n - 4). Each operation rounds down, and so errs by less than one. They are inline, as most work is
 * done with a single limb. */
#pragma once

#include "os/cpu.h"

enum {
    FIXED_LIMBS = 8, /* at most */
    FIXED_WHOLE_BITS = 4,
};

static inline int fixed_point(int n)
{
    return 64 * n - FIXED_WHOLE_BITS;
}

static OS_INLINE uint64_t limb_at(const uint64_t *limbs, int count, int index)
{
    return index >= 0 && index < count ? limbs[index] : 0;
}

/* The `n` limbs of a longer or shorter integer that start at its bit `lowest`, which may be outside it. */
static OS_INLINE void limbs_window(uint64_t *to, int n, const uint64_t *from, int count, int lowest)
{
    int bit = lowest & 63;
    for (int i = 0, limb = (lowest - bit) / 64; i < n; i++, limb++)
        to[i] = limb_at(from, count, limb) >> bit | limb_at(from, count, limb + 1) << 1 << (63 - bit);
}

/* The whole product, of as many limbs as both have. */
static OS_INLINE void limbs_multiply(uint64_t *product, const uint64_t *a, int a_count, const uint64_t *b,
                                     int b_count)
{
    for (int i = 0; i < a_count; i++) {
        uint64_t carry = 0;
        for (int j = 0; j < b_count; j++) {
            uint64_t high = 0;
            uint64_t low = os_multiply_long(a[i], b[j], &high) + carry;
            product[i + j] = (i ? product[i + j] : 0) + low;
            carry = high + (low < carry) + (product[i + j] < low);
        }
        product[i + b_count] = carry;
    }
}

/* Adds or subtracts, modulo 2^(64 n). Returns whether the true result was negative. */
static OS_INLINE bool limbs_add(uint64_t *sum, const uint64_t *other, bool subtract, int n)
{
    uint64_t carry = subtract;
    for (int i = 0; i < n; i++) {
        uint64_t partial = sum[i] + (subtract ? ~other[i] : other[i]);
        uint64_t next = partial < sum[i];
        sum[i] = partial + carry;
        carry = next | (sum[i] < partial);
    }
    return subtract && !carry;
}

static OS_INLINE void limbs_negate(uint64_t *limbs, int n)
{
    uint64_t carry = 1;
    for (int i = 0; i < n; i++) {
        limbs[i] = ~limbs[i] + carry;
        carry &= !limbs[i];
    }
}

/* In bits, up to the highest that is set. */
static OS_INLINE int limbs_length(const uint64_t *limbs, int n)
{
    for (int i = n - 1; i >= 0; i--)
        if (limbs[i])
            return 64 * i + 64 - (int)os_leading_zeros(limbs[i]);
    return 0;
}

/* whole * 2^exponent, modulo 16. */
static OS_INLINE void fixed_set(uint64_t *to, uint64_t whole, int exponent, int n)
{
    limbs_window(to, n, &whole, 1, -exponent - fixed_point(n));
}

/* a b / 2^shift. `to` may be either. */
static OS_INLINE void fixed_multiply(uint64_t *to, const uint64_t *a, const uint64_t *b, int shift, int n)
{
    uint64_t product[2 * FIXED_LIMBS] = {0};
    limbs_multiply(product, a, n, b, n);
    limbs_window(to, n, product, 2 * n, fixed_point(n) + shift);
}

static OS_INLINE void fixed_divide(uint64_t *to, const uint64_t *a, uint32_t divisor, int n)
{
    uint64_t rest = 0;
    for (int i = n - 1; i >= 0; i--) {
        /* Below the first limb, the remainder leaves room for half of one. */
        uint64_t high = i == n - 1 ? 0 : rest << 32 | a[i] >> 32;
        uint64_t low = i == n - 1 ? a[i] : high % divisor << 32 | (uint32_t)a[i];
        to[i] = high / divisor << 32 | low / divisor;
        rest = low % divisor;
    }
}

/* Times a constant of FIXED_LIMBS limbs, rounded down to `n`. */
static OS_INLINE void fixed_scale(uint64_t *number, const uint64_t constant[FIXED_LIMBS], int n)
{
    uint64_t factor[FIXED_LIMBS] = {0};
    limbs_window(factor, n, constant, FIXED_LIMBS, 64 * (FIXED_LIMBS - n));
    fixed_multiply(number, number, factor, 0, n);
}
