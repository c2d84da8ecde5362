/* A diff, for a person at a terminal. */
#pragma once

#include "report/terminal/page.h"
#include "result/diff.h"

/* Its caveats, then its changes by kind. `verbose` names every case of each. */
void changes_report(struct page *page, const struct diff *diff, bool verbose);
