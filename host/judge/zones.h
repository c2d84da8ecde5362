/* A set of rules, cut into zones of inputs within which fixed ranges of errors and outputs settle a verdict.
 */
#pragma once

#include "contract/rules.h"
#include "judge/block.h"

struct zone {
    struct filter_range inputs;
    const struct clause *clause;
    bool vanishes;                 /* zero is the correctly rounded result, and so no flush */
    bool is_real, operand_is_real; /* the result of its inputs, and of them as the rules see them */

    /* In this order: a forbidden denormal fails, a listed output passes, and a bound decides the rest. */
    uint64_t listed[RULE_MAX_OUTPUTS + 2];
    size_t listed_count;
    bool lists_normal;        /* or any other real value */
    enum block_column column; /* that the bound is on */
    struct filter_range near; /* estimates below it pass, those above it fail, and the rest are in doubt */
    bool unfiltered;          /* all are in doubt */
    bool doubts_zero, doubts_infinity;
    bool doubts_nan;     /* its rule lists a NaN's bits, which the filters do not see */
    bool may_cross_zero; /* results are so small that the bound may reach outputs of the other sign */
    uint64_t sign;       /* of those results */
};

/* The judged zones, in the order of their inputs. Each has one sign and class, and all or none has a real
 * result. */
struct zone *zones_of(struct arena *arena, const struct rules *rules, uint64_t numerator, size_t *count);
/* A quick test that is true only if every member would pass in this zone, and by its bound. */
bool zone_passes_all(const struct zone *zone, const struct rules *rules, struct block *block,
                     const struct filter_set *members);
/* The zone's pairs among `members` that fail, exactly. False if there are none. */
bool zone_failures(const struct zone *zone, const struct rules *rules, struct block *block,
                   const struct filter_set *members, struct filter_set *failures);
