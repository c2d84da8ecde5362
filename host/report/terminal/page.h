/* Text for a terminal. All that goes in is made printable, so a device's name can't move the cursor. */
#pragma once

#include "contract/terms.h"
#include "os/text.h"

enum style {
    STYLE_PLAIN,
    STYLE_HEADING,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_NOTE,
};

enum {
    PAGE_WIDTH = 100,
};

struct cell {
    const char *text;
    enum style style;
    bool starts_row;
};

struct page {
    struct arena *arena;
    bool colour;
    struct text text;
    struct cell *cells; /* of the table being built */
    size_t cell_count;
};

void page_printf(struct page *page, const char *format, ...) OS_PRINTF(2, 3);
void page_styled(struct page *page, enum style style, const char *text);
enum style page_status_style(enum status status);

/* A table: page_row starts each row, and page_table aligns and adds them. A row's last cell widens no column.
 */
void page_row(struct page *page, enum style style, const char *text);
void page_cell(struct page *page, enum style style, const char *text);
/* A row of headings, from a list separated by '|'. */
void page_headings(struct page *page, const char *headings);
/* Prose, broken at spaces to fit PAGE_WIDTH, as rows that widen no column. `lead` starts the first, and the
 * others are indented as far. */
void page_prose(struct page *page, enum style style, const char *lead, const char *text);
void page_table(struct page *page);
