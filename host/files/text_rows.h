/* Values from a table, a block of rows at a time, with all that their digits leave open. */
#pragma once

#include "files/column.h"
#include "files/table.h"

enum {
    /* A column's digits are judged from its rows so far, to the end of a block, so this can change verdicts.
     */
    BLOCK_ROWS = 1 << 16,
};

struct block {
    size_t count;
    void *values[ROLE_COUNT];                  /* arrays of the format's own width */
    struct candidates *candidates[ROLE_COUNT]; /* NULL where each value of the column is certain */
    const size_t *lines;                       /* NULL where the rows are not lines of text */
};

/* Set `table` as it says, and `format`. Leave the rest zero. */
struct text_rows {
    struct table table;
    const struct format *format;
    struct column columns[ROLE_COUNT];

    struct arena arena;
    struct written *written[ROLE_COUNT];
    struct candidates *candidates[ROLE_COUNT];
    size_t *lines;
};

/* Reads up to BLOCK_ROWS rows into the block's columns for the table's roles. */
bool text_rows_read(struct text_rows *rows, struct block *block, size_t *count, struct error *error);
/* Once both columns of the block are read: refuses rows whose outputs show that a cell was misread, and sets
 * the candidates. */
bool text_rows_settle(struct text_rows *rows, enum op op, struct block *block, struct error *error);
void text_rows_free(struct text_rows *rows);
