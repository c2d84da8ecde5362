/* A rule as its file states it, and the clauses that it makes for one op. */
#pragma once

#include "base/names.h"
#include "numeric/exact.h"

enum {
    RULE_MAX_OUTPUTS = 5,
};

/* What else passes where the allowed interval reaches below the smallest normal value. */
enum flush {
    FLUSH_NEVER,
    FLUSH_TO_ANY_ZERO,
    FLUSH_TO_SIGNED_ZERO,
};

enum rounding {
    ROUNDING_UNSTATED,
    ROUNDING_NEAREST,
    ROUNDING_FAITHFUL,
};

struct rule {
    const char *name, *source;
    bool derived; /* follows from the source, which does not state it */

    unsigned ops;          /* bits of enum op */
    const char **readings; /* none means all */
    size_t reading_count;
    unsigned when; /* float controls, of which one must bind; none means always */
    const char **inputs;
    size_t input_count;
    const char **numerators; /* none means all, or all finite ones where there is a bound */
    size_t numerator_count;

    bool unjudged;
    const char **outputs;
    size_t output_count;
    /* At most one of these four is given. Numbers are text, so that 0x1p-22 can be written. */
    double ulp;
    const char *scaled_absolute, *relative;
    enum rounding rounding;
    const char *ulp_format;
    unsigned first_step_ulp; /* with it, `ulp` is that of the second of two steps */
    enum flush flush;
    bool denormal_output_fails;
};

/* An output that a rule lists. */
struct listed_output {
    uint64_t value; /* a NaN stands for every NaN */
    bool takes_result_sign;
};

/* Magnitudes, empty where first > last, with the signs that they take. */
struct input_range {
    uint64_t first, last;
    bool positive, negative;
    bool overflows, underflows; /* only those of them whose result does, which a numerator decides */
};

/* A rule, over one range of input bits and one of numerators. */
struct clause {
    const struct rule *rule;
    uint64_t first, last;
    bool overflows, underflows;
    struct input_range numerators;
    struct bound bound;
    struct listed_output outputs[RULE_MAX_OUTPUTS];
    size_t output_count;
};

/* Adds the rule's clauses to a list, or says why it makes no sense for the op. With `abs`, rules see no sign.
 */
bool clauses_add(struct arena *arena, const struct rule *rule, enum op op, bool abs, struct clause **clauses,
                 size_t *count, struct error *error);
/* The magnitudes of the finite inputs whose result overflows, or else underflows. */
struct input_range inputs_beyond(struct unary unary, bool overflow);
