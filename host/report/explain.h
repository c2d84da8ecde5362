/* The sentences that every kind of report says about a result. They are plain text, for the caller to escape.
 */
#pragma once

#include "numeric/value_print.h"
#include "result/scales.h"

/* "div(165, 15)" */
const char *explain_call(struct arena *arena, enum op op, struct pair pair, value_printer *printer);
/* "178956970.7 ULP high, 25 bits right", or "" where the pair has no finite error. `scales` is bits
 * of enum scale. */
const char *explain_error(struct arena *arena, enum op op, struct pair pair, unsigned scales);

/* Whose fault a failure is: the driver's, the translator's or the shader's. */
const char *explain_blame(struct arena *arena, const struct result *result, const struct case_result *item,
                          const struct verdict *verdict, const struct failure *failure);

/* What the user typed for things that a result keeps no path of. Any may be NULL. */
struct typed_arguments {
    const char *device, *contracts, *function;
};

/* A shell command that runs the failure again, or NULL for outputs from a file. `typed` may be NULL. */
const char *explain_again(struct arena *arena, const struct result *result, const struct case_result *item,
                          const struct verdict *verdict, const struct failure *failure,
                          const struct typed_arguments *typed);

/* The input set in words, and which shards of it. */
const char *explain_inputs(struct arena *arena, const struct result *result);
/* A case's worst error in ULPs, with the zeros counted apart; "" where it has none. With an absolute one,
 * each has its unit. */
const char *explain_worst(struct arena *arena, const struct result *result, const struct case_result *item);
/* What the words in cases' names and figures mean, and the one after a contract's name. */
extern const char explain_case_legend[], explain_reading_legend[];
/* "16,777,216" */
const char *explain_count(struct arena *arena, uint64_t count);

/* What the harness does not carry, in a sentence; NULL where it carries all. */
const char *explain_losses(struct arena *arena, const struct result *result);
/* The line that points to --op all, or NULL where that would add nothing. */
const char *explain_ops_left_out(struct arena *arena, const struct result *result);
