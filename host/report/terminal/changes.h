/* A diff, for a person at a terminal. */
#pragma once

#include "report/diff_summary.h"
#include "report/terminal/page.h"

/* Its caveats, then its changes by kind. `verbose` names every case of each. */
void changes_report(struct page *page, const struct diff *diff, bool verbose);
/* One line, never broken, for whoever reads only the last. */
void changes_conclude(struct page *page, struct diff_summary summary);
