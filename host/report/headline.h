/* A report's first line, and the words for whose fault a failure is. */
#pragma once

#include "result/findings.h"

struct headline {
    const char *text;
    enum status status; /* STATUS_SKIP where the result does not say whether the driver is right */
};

struct headline headline_of(struct arena *arena, const struct result *result);

/* Whether the contract's status, in this result, says that the driver is right or wrong. */
bool headline_rests_on(const struct result *result, const struct contract_result *contract);
/* "met", "not tested" or "ERROR"; for a failure "BUG" where it is the driver's own, and "missed" where not.
 */
const char *status_word(const struct result *result, const struct contract_result *contract,
                        enum status status);
/* The same, or "flaky". */
const char *finding_word(const struct result *result, const struct finding *finding);
