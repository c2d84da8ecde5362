/* How one verdict compares with its counterpart in an older result. */
#pragma once

#include "result/diff.h"

struct verdict_side {
    const struct case_result *item;
    const struct verdict *verdict;
};

/* Whether the two cases ran the same sequence of inputs, so that their counts and digests can be compared. */
bool diff_same_inputs(const struct result *before, const struct case_result *old, const struct result *after,
                      const struct case_result *item);

/* Sets the trend, `before`, `after` and the detail, or returns false where nothing changed. `now` is a pass
 * or a failure; `old.verdict` is NULL where the older result did not judge it. */
bool diff_verdict(struct arena *arena, struct verdict_side old, struct verdict_side now, bool same_inputs,
                  struct change *change);
