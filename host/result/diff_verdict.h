/* How one verdict compares with its counterpart in an older result. */
#pragma once

#include "result/diff.h"

struct verdict_side {
    const struct case_result *item;
    const struct verdict *verdict;
};

/* Whether the two cases are known to have the same sequence of inputs. One that did not finish has only run
 * the start of it. */
bool diff_same_inputs(const struct result *before, const struct case_result *old, const struct result *after,
                      const struct case_result *item);

/* Sets the trend, `before`, `after` and the detail, or returns false where nothing changed. `now` is a pass
 * or a failure; `old.verdict` is NULL where the older result did not judge it on the same inputs. */
bool diff_verdict(struct arena *arena, struct verdict_side old, struct verdict_side now,
                  struct change *change);
