/* The sentences that sum up a diff, on the terminal and on a page. */
#pragma once

#include "result/diff.h"

struct diff_summary {
    const char *text;
    enum exit_code code; /* as `rcpcheck diff` exits */
    bool qualified;      /* it says less than that all is as it was */
};

/* Of two results. */
struct diff_summary diff_summary(struct arena *arena, const struct diff *diff, const struct result *after);
/* Of a run against its baseline, with the run's exit code. */
struct diff_summary diff_summary_of_baseline(struct arena *arena, const struct diff *diff,
                                             const struct result *result);
