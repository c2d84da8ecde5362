/* A result as a flat list of tests, for CI systems: one for each case and contract. */
#pragma once

#include "result/result.h"

/* The status words of Mesa's deqp-runner. */
enum outcome_status {
    OUTCOME_PASS,
    OUTCOME_FAIL,
    OUTCOME_FLAKE,
    OUTCOME_WARN, /* a failure of a contract that is not required */
    OUTCOME_SKIP,
    OUTCOME_CRASH,
    OUTCOME_TIMEOUT,
    OUTCOME_MISSING,
    OUTCOME_EXPECTED_FAIL, /* a failure that the baseline knows */
};

extern const char *const outcome_words[];

struct outcome {
    const char *group, *name; /* the contract and the case */
    enum outcome_status status;
    const char *message; /* one line, or "" for a pass */
    const char *details; /* the failures that were kept, or "" */
};

/* Each contract is taken in the reading that stands for it, so tests fail just where the run does. */
size_t outcomes_collect(struct arena *arena, const struct result *result, struct outcome **outcomes);
