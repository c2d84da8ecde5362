/* The one reader of values in text. It tells a table from a dump, and gives the cells of each row. */
#pragma once

#include "files/dump.h"
#include "files/table.h"

/* Set `text.stream` and `wanted`, and leave the rest zero. It must not move once it has been read from. */
struct row_reader {
    struct text_reader text;
    struct wanted_columns wanted;
    size_t line; /* where the latest row starts */

    bool is_open, has_rows;
    struct table table;
    struct dump *dump;   /* NULL for a table */
    struct text opening; /* the first line that is not blank */
};

/* Sets `cells[role]` for each wanted role, or `*ended`. The text lasts until the next call. An error names
 * the file and the line. A file that has text and no row is an error. */
bool row_reader_next(struct row_reader *reader, const char *cells[ROLE_COUNT], bool *ended,
                     struct error *error);
/* Whether the file ends with this cell of the latest row, with no newline, and so may have been cut there. */
bool row_reader_ends_with(const struct row_reader *reader, const char *cell);
void row_reader_free(struct row_reader *reader);
