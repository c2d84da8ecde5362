/* An exact result, as each function hands it over: something to place real numbers against. See
 * docs/judge.md. */
#pragma once

#include "numeric/format.h"
#include "numeric/wide.h"

/* Real numbers are divided by 2^scale, and held in fixed point with this many fraction bits. */
enum {
    EXACT_POINT = 120,
};

/* The result's magnitude is f * 2^scale, with f in (1/2, 1]; or it is zero, with a scale below all
 * values. */
struct exact {
    const struct exact_kind *kind;
    const struct format *format;
    int scale;
    uint64_t terms[2]; /* from which its kind knows f */
};

struct exact_kind {
    /* The sign of y - factor * f, without error. y is at most `factor`, which is below 4. */
    int (*place)(const struct exact *exact, struct wide y, struct wide factor);
    /* f, and y - f for a y below 4, each to 2^-50 of itself. `rough` is y. No verdict rests on these. */
    double (*approximate)(const struct exact *exact);
    double (*difference)(const struct exact *exact, struct wide y, double rough);
    int point; /* the most fraction bits that `place` takes; it asks only that y and factor have the same */
};

/* As the kind's `place`, for any y. */
static inline int exact_place(const struct exact *exact, struct wide y, struct wide factor)
{
    return wide_compare(y, factor) > 0 ? 1 : exact->kind->place(exact, y, factor);
}

/* The same, for a value against the result itself. Infinity stands for the power of two after the largest
 * value. */
int exact_place_value(const struct exact *exact, uint64_t magnitude);
/* log2 of ulp(r) / 2^scale, in the ULPs of `unit`. */
int exact_ulp_exponent(const struct exact *exact, const struct format *unit);
/* Negative, zero or positive, as a magnitude is below, at or above the result rounded to nearest even. */
int exact_place_rounded(const struct exact *exact, uint64_t magnitude);
/* A magnitude within a few steps of the result, at which a search can start. */
uint64_t exact_guess(const struct exact *exact);

/* How far an error in a first step can carry the result. With s = slope * 2^slope_exponent, it comes to any y
 * that has y - above <= f (1 + s y) and y + below >= f (1 + s y). */
struct first_step {
    struct wide above, below;
    unsigned slope;
    int slope_exponent;
    double reach; /* the farthest such y from f, as a figure for people */
};
