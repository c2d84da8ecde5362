/* One row of a table, split into trimmed and unquoted cells. */
#pragma once

#include "os/text.h"

/* Zero is empty. It keeps its memory from one row to the next. */
struct cells {
    const char **items;
    size_t count; /* less any empty cells at the end */
    size_t count_with_empty;
    bool delimited;  /* the delimiter stood in the row */
    bool open_quote; /* the row ended within quotes */

    size_t capacity;
    struct text buffer;
};

/* A delimiter of ' ' is any run of blanks, and Markdown's outer bars hold no cell. A comment can start the
 * row, or follow a blank in the cells from `comments_from` on; before those it may be part of a label. */
void cells_split(struct cells *cells, const char *row, char delimiter, size_t comments_from);
/* Puts an empty cell before the others. */
void cells_shift(struct cells *cells);
void cells_free(struct cells *cells);

const char *cells_skip_blanks(const char *text);
bool cells_starts_comment(const char *text);
/* The text of the comment that fills the row, or NULL. */
const char *cells_comment(const char *row);
/* Whether the row holds only blanks, delimiters, empty quotes and ruled lines, or is a Markdown fence. */
bool cells_are_blank(const char *row);
