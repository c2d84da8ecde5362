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
    size_t hang; /* how far its further lines are indented */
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

/* A table: page_row starts each row, and page_table aligns and adds them. A row's last cell widens no column,
 * and is broken at spaces. Cells that don't fit in PAGE_WIDTH go on in another line. */
void page_row(struct page *page, enum style style, const char *text);
void page_cell(struct page *page, enum style style, const char *text);
/* A row of headings, from a list separated by '|'. */
void page_headings(struct page *page, const char *headings);
/* A row of one cell. `lead` starts its first line, and the others are indented as far. */
void page_prose(struct page *page, enum style style, const char *lead, const char *text);
void page_table(struct page *page);
/* Ends the table, and adds a line that is never broken, so that it can be pasted. */
void page_command(struct page *page, const char *lead, const char *command);
