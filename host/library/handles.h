/* What is behind the opaque handles. Each one's ledger holds all that it has allocated. */
#pragma once

#include "inputs/inputs.h"
#include "judge/failure_log.h"
#include "library/call.h"
#include "library/failing_pairs.h"
#include "recorded/recorded.h"

struct rcpcheck_inputs {
    struct ledger ledger;
    enum op op;
    const char *name, *numerator; /* as they were given */
    struct inputs values;
};

struct rcpcheck_judge {
    struct ledger ledger;
    bool is_spent; /* memory ran out while it changed, and its ledger was cleared */
    struct arena arena;
    struct recorded recorded;
    const struct rcpcheck_inputs *set; /* or NULL */
    struct failure_log log;
    struct failing_pairs failing;
    /* Each verdict's `worst` with its position, as of the last time that it was a failure. */
    struct failure worst[FAILING_MAX_VERDICTS];
    void *operands[ROLE_COUNT]; /* a chunk of the set */
    size_t room;                /* for so many of those, and of the log's marks */
};

/* Work on the result so far. `arguments` are the caller's own. */
typedef bool result_work(const struct rcpcheck_judge *judge, const struct result *result, void *arguments,
                         struct arena *scratch, struct error *error);
rcpcheck_status library_call_on_result(const struct rcpcheck_judge *judge, result_work *work, void *arguments,
                                       rcpcheck_error *error);
rcpcheck_verdict library_verdict(const struct rcpcheck_judge *judge, const struct result *result);
