/* What every report opens with, in plain text: whether the driver is right, and how each contract fares. */
#pragma once

#include "report/verdict_rows.h"

struct answer {
    const char *contracts; /* all that fare alike */
    enum status status;
    const char *verdict; /* such as "holds" or "needs a guard" */
    const char *detail;  /* sentences: what fails, where it mixes or why it was not tested; or NULL */
    const struct verdict_row *row; /* the first that fails, or else the one nearest its bound; or NULL */
};

struct answers {
    const char *headline;
    enum status status;  /* of the headline */
    const char *heading; /* over the verdicts: what they are about */
    struct answer *items;
    size_t count;
    const char *others;  /* a sentence on the contracts that have no answer, or NULL */
    const char *flushes; /* a sentence that counts the allowed flushes, or NULL */
    const char *closing; /* after "PASS: " and its like */
};

struct answers answers_of(struct arena *arena, const struct result *result);
/* Whether the contract gets an answer: the required ones do, and Direct3D's. */
bool answers_cover(const struct contract_result *contract);
