/* Results as a web page, with no script and nothing fetched. */
#pragma once

#include "result/result.h"

/* One whole page, on which the results stand side by side. `count` is at least 1. */
void html_report(struct text *out, const struct result *results, size_t count);

/* The two halves of its body, for a page with a frame of its own: answers, special values and verdicts; and
 * the rest. */
void html_verdicts(struct text *out, const struct result *results, size_t count);
void html_details(struct text *out, const struct result *results, size_t count);

/* Lines of text and a result's error plots, as one element for someone else's page, whose style it leaves
 * alone. */
void html_element(struct text *out, const struct result *result, const char *lines);
