/* A result, for a person at a terminal. */
#pragma once

#include "report/explain.h"
#include "report/terminal/page.h"

struct terminal_params {
    bool verbose;
    struct typed_arguments typed;
    const char *note; /* a page of text to show before the conclusion, or NULL */
};

void terminal_report(struct page *page, const struct result *result, const struct terminal_params *params);
/* Its first lines: the device, its driver, and all that qualifies them. */
void terminal_device(struct page *page, const struct device *device);
/* Its behaviours and advice; or only their counts, after the sentence `before`, which may be NULL. */
void terminal_notes(struct page *page, const struct result *result);
void terminal_note_counts(struct page *page, const struct result *result, const char *before);
/* Its failures. */
void terminal_failures(struct page *page, const struct result *result, const struct terminal_params *params);
/* One table of device against contract. */
void terminal_overview(struct page *page, const struct result *results, size_t count);
