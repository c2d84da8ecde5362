/* The exact reference. Every decision is a comparison of integers; see docs/judge.md. */
#pragma once

#include "numeric/function.h"

/* The sign of `input` is ignored. */
struct exact exact_of(struct unary unary, uint64_t input);
/* Whether r is a nonzero real number: the operands are finite and nonzero, and positive under a root. */
bool exact_exists(struct unary unary, uint64_t input);

/* log2 of ulp(r) / 2^scale, in the ULPs of `unit`. */
int exact_ulp_exponent(const struct exact *exact, const struct format *unit);

enum bound_kind {
    BOUND_NONE,
    BOUND_ULP,             /* |y - r| <= amount * ulp(r) */
    BOUND_SCALED_ABSOLUTE, /* |y - r| <= amount * 2^scale */
    BOUND_RELATIVE,        /* |y - r| <= amount * r */
    BOUND_FAITHFUL,        /* one of the two values beside r; r itself where the format holds it */
    BOUND_NEAREST,         /* within half an ULP, and the even one at a tie */
    /* What `first_step` ULP in 1/x or 1/sqrt(x) can grow to in a * (1/x) or 1 / (1/sqrt(x)), and then
     * `amount` ULP more. */
    BOUND_TWO_STEPS,
};

struct bound {
    enum bound_kind kind;
    double amount;
    const struct format *unit; /* whose ULP and smallest normal are meant */
    unsigned first_step;
};

enum {
    FIRST_STEP_LIMIT = 16,
};

static inline bool bound_is_in_ulps(const struct bound *bound)
{
    return bound->kind != BOUND_RELATIVE && bound->kind != BOUND_SCALED_ABSOLUTE;
}

/* Whether the fixed point below holds the bound exactly: from 2^-64 to 1/4 of the result's scale. */
bool bound_is_supported(const struct bound *bound);

/* A bound's `amount`, or what two steps come to for this result, in its unit's ULPs. A figure for people. */
double exact_bound_amount(const struct exact *exact, const struct bound *bound);
/* No result has less of it than the first, or more than the second. */
void bound_amount_range(const struct bound *bound, double *least, double *most);

/* Negative, zero or positive, as a finite magnitude of `format` is below, within or above the bound. */
int exact_locate(const struct exact *exact, const struct bound *bound, const struct format *format,
                 uint64_t magnitude);
/* Whether a finite magnitude is within the bound, once both its ends are rounded outward to its unit's
 * values. */
bool exact_is_within_rounded_bound(const struct exact *exact, const struct bound *bound, uint64_t magnitude);
/* Whether the allowed interval reaches below the smallest normal value of the bound's unit. */
bool exact_reaches_denormals(const struct exact *exact, const struct bound *bound);
/* Whether it reaches above the largest finite value. */
bool exact_reaches_overflow(const struct exact *exact, const struct bound *bound);
/* The finite magnitudes within the bound. False if there are none. */
bool exact_interval(const struct exact *exact, const struct bound *bound, uint64_t *first, uint64_t *last);

/* The first hex digits after the point of 2 f, for an f below 1. At most 29. */
void exact_hex_digits(const struct exact *exact, char *digits, unsigned count);

/* The IEEE 754 result for any input, rounded to nearest. */
uint64_t exact_rounded(struct unary unary, uint64_t input);
/* Whether a finite output is that result, where exact_exists. Cheaper than finding it. */
bool exact_is_rounded(struct unary unary, uint64_t input, uint64_t output);
/* (|y| - |r|) / ulp(r) for a finite output, where exact_exists, with a wrong sign making |y| negative.
 * Good to 2^-48 of itself, and capped at 1e300. A figure for people: no verdict rests on it. */
double exact_error_ulp(struct unary unary, uint64_t input, uint64_t output);
/* The same error over |r|. */
double exact_error_relative(struct unary unary, uint64_t input, uint64_t output);

/* The largest magnitude whose result is at least 2^exponent, or the end of the format's range. A function
 * that rises stays far from both ends of the range of results: it gives 0 for the top, and infinity for the
 * bottom. */
uint64_t exact_input_for(struct unary unary, int exponent);
/* The magnitudes of the inputs for which operands and result are all normal, which error figures cover. With
 * none, `first` is above `last`. */
void exact_normal_inputs(struct unary unary, uint64_t *first, uint64_t *last);
/* The first magnitude whose result is so small that it rounds to zero, or infinity. */
uint64_t exact_first_vanishing(struct unary unary);
