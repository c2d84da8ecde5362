/* A result's distinct failures: one for each contract, op, lowering and rule, however many cases show it. */
#pragma once

#include "result/result.h"

struct finding {
    const struct contract_result *contract;
    /* The first case that shows it, which is the primary one where that does. */
    const struct case_result *item;
    const struct verdict *verdict;
    const char *rule;
    uint64_t failed;             /* by this rule, in that case */
    const struct failure *worst; /* of those that were kept, and one that repeated where any did */
    size_t other_cases;
};

struct findings {
    struct finding *items;
    size_t count;
};

/* Of the contracts that are not met: the required ones, or all; the API's own come first. Where every reading
 * fails, it takes the reading with the fewest failures, which is the least that would have to change. */
struct findings findings_collect(struct arena *arena, const struct result *result, bool required_only);
/* One case's, of all the contracts that are not met. Where it meets that reading, it takes one that it fails.
 */
struct findings findings_of_case(struct arena *arena, const struct result *result,
                                 const struct case_result *item);
/* The reading that stands for the contract in a report: the strictest that holds, or else as above. */
const char *findings_reading(const struct result *result, const struct contract_result *contract);
/* The same for one op. The optional ops have a reading of their own. */
const char *findings_reading_of(const struct result *result, const struct contract_result *contract,
                                enum op op);
