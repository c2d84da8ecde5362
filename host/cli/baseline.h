/* run --baseline: an earlier result, whose failures are known and so do not fail the run. */
#pragma once

#include "report/terminal/page.h"
#include "result/result.h"

/* Call before the run. `planned` needs only its contracts; a baseline that judged none of them is refused. */
bool baseline_load(struct arena *arena, const char *path, const struct result *planned,
                   struct result *baseline, struct error *error);
/* Adds what changed to the page, and returns the run's exit code, in place of result_exit_code's. */
enum exit_code baseline_report(struct page *page, const struct result *baseline, const struct result *result);
