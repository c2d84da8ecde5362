/* Judges a whole recording. */
#pragma once

#include "files/recording.h"
#include "judge/judge.h"

/* The failures of one verdict that have a cause outside the device's accuracy. */
struct excused {
    uint64_t rows; /* left unjudged, since lost digits could explain them */
    size_t first_line;
    /* Negative inputs that are right for a root that takes the absolute value first, where the rules do not,
     * or the other way round. */
    uint64_t other_convention;
};

struct excuses {
    bool allows_plain_root; /* set this to leave those unjudged where the rules take the absolute value */
    struct excused *by_verdict;
    bool in_column[ROLE_COUNT]; /* digits were lost */
};

/* Fills in and concludes `total`, which has a verdict for each set of rules. A row that any of them excuses
 * for lost digits counts as tested, and stays out of the error figures. */
bool judge_recording(struct arena *arena, const struct judge *judge, struct recording *recording,
                     struct measurement *total, struct excuses *excuses, struct error *error);
