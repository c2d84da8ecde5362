/* A result, for a person at a terminal. */
#pragma once

#include "report/explain.h"
#include "report/page.h"

struct terminal_params {
    bool verbose;
    struct typed_arguments typed;
};

void terminal_report(struct page *page, const struct result *result, const struct terminal_params *params);
/* Its first lines: the device, its driver, and all that qualifies them. */
void terminal_device(struct page *page, const struct device *device);
/* Its behaviours and advice. */
void terminal_notes(struct page *page, const struct result *result, bool verbose);
/* Its failures. */
void terminal_failures(struct page *page, const struct result *result, const struct terminal_params *params);
/* One table of device against contract. */
void terminal_overview(struct page *page, const struct result *results, size_t count);
