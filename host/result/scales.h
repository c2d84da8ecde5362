/* Whether an op's errors are told in ULPs or as they are. Near a zero of the function ULPs mean nothing, so
 * each binade of inputs follows the bounds of the required contracts, and is absolute where they have none.
 */
#pragma once

#include "result/result.h"

enum scale {
    SCALE_ULP,
    SCALE_ABSOLUTE,
    SCALE_COUNT,
};

/* Each is bits of enum scale. */
struct scales {
    enum op op;
    unsigned some, all;           /* over the binades */
    unsigned char by_binade[256]; /* by biased exponent, where the function has zeros; it has no doubles */
};

/* Over all of `count` results. */
struct scales scales_of(const struct result *results, size_t count, enum op op);
/* For the inputs from 2^exponent, which is that of a normal value. */
unsigned scales_at(const struct scales *scales, int exponent);
/* In which an output that this clause judges is told. It may be NULL. */
enum scale scale_of_clause(enum op op, const struct clause *clause);

/* These three are negative where there is no such figure. The worst error over the binades of one scale: */
double scales_worst(const struct scales *scales, const struct measurement *measurement, enum scale scale);
/* The worst absolute error among the inputs that a required contract bounds; the API's own comes first. */
double scales_bounded(const struct result *result, const struct case_result *item);
/* A case's one figure. A bounded range comes first, as beyond it an angle may give anything. */
double scales_figure(const struct result *result, const struct case_result *item, enum scale scale);

/* "0.5000" or "2^-22.31", without a unit. */
const char *scale_text(struct arena *arena, enum scale scale, double error);
extern const char *const scale_units[SCALE_COUNT];
