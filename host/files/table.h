/* Rows of values from a table or a list, whose cells are parted by one delimiter. See docs/files.md. */
#pragma once

#include "files/table_layout.h"
#include "files/text_reader.h"

/* Set `text` and `wanted`, and leave the rest zero. */
struct table {
    struct text_reader *text;
    const struct wanted_columns *wanted;
    size_t line; /* where the latest row starts */

    struct cells cells;
    struct table_layout layout;
    bool started;   /* the first row of values has come */
    bool named;     /* the layout is a header's, or that of --columns */
    bool commented; /* and that header stood in a comment */
    struct text title, joined;
    size_t suspect_line;
    struct text suspect; /* a row above the values that may be a faulty one of them */
    size_t next_cell;    /* of a list without a header, where a row can hold many values */
};

/* Sets `cells[role]` for each wanted role, or `*ended`. The text lasts until the next call. An error names
 * the file and the line. */
bool table_next(struct table *table, const char *cells[ROLE_COUNT], bool *ended, struct error *error);
void table_free(struct table *table);
