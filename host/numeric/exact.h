/* The exact reference. Every decision is a comparison of integers; see docs/judge.md. */
#pragma once

#include "numeric/function.h"

/* The sign of `input` is ignored. */
struct exact exact_of(enum op op, uint64_t input);
/* Whether r is a nonzero real number: the input is finite and nonzero, and positive under a root. */
bool exact_exists(enum op op, uint64_t input);

/* log2 of ulp(r) / 2^scale, in the ULPs of `unit`. */
int exact_ulp_exponent(const struct exact *exact, const struct format *unit);

enum bound_kind {
    BOUND_NONE,
    BOUND_ULP,             /* |y - r| <= amount * ulp(r) */
    BOUND_SCALED_ABSOLUTE, /* |y - r| <= amount * 2^scale */
    BOUND_RELATIVE,        /* |y - r| <= amount * r */
    BOUND_FAITHFUL,        /* one of the two values beside r; r itself where the format holds it */
};

struct bound {
    enum bound_kind kind;
    double amount;
    const struct format *unit; /* whose ULP and smallest normal are meant */
};

/* Whether the fixed point below holds the bound exactly: from 2^-64 to 1/4 of the result's scale. */
bool bound_is_supported(const struct bound *bound);

/* Negative, zero or positive, as a finite magnitude of `format` is below, within or above the bound. */
int exact_locate(const struct exact *exact, const struct bound *bound, const struct format *format,
                 uint64_t magnitude);
/* Whether the allowed interval reaches below the smallest normal value of the bound's unit. */
bool exact_reaches_denormals(const struct exact *exact, const struct bound *bound);
/* Whether it reaches above the largest finite value. */
bool exact_reaches_overflow(const struct exact *exact, const struct bound *bound);
/* The finite magnitudes within the bound. False if there are none. */
bool exact_interval(const struct exact *exact, const struct bound *bound, uint64_t *first, uint64_t *last);

/* The first hex digits after the point of 2 f, for an f below 1. At most 29. */
void exact_hex_digits(const struct exact *exact, char *digits, unsigned count);

/* The IEEE 754 result for any input, rounded to nearest. */
uint64_t exact_rounded(enum op op, uint64_t input);
/* Whether a finite output is that result, where exact_exists. Cheaper than finding it. */
bool exact_is_rounded(enum op op, uint64_t input, uint64_t output);
/* (|y| - |r|) / ulp(r) for a finite output, where exact_exists, with a wrong sign making |y| negative.
 * Good to 2^-48 of itself, and capped at 1e300. A figure for people: no verdict rests on it. */
double exact_error_ulp(enum op op, uint64_t input, uint64_t output);
/* The same error over |r|. */
double exact_error_relative(enum op op, uint64_t input, uint64_t output);

/* The magnitude of the input whose result is 2^exponent, or the end of the format's range. */
uint64_t exact_input_for(enum op op, int exponent);
/* The magnitudes of the inputs whose value and result are both normal, which error figures cover. */
void exact_normal_inputs(enum op op, uint64_t *first, uint64_t *last);
