/* Values from text, a block of rows at a time, with all that their digits leave open. */
#pragma once

#include "files/column.h"
#include "files/row_reader.h"

enum {
    /* A column's digits are judged from its rows so far, to the end of a block, so this can change verdicts.
     */
    BLOCK_ROWS = 1 << 16,
};

struct row_block {
    size_t count;
    void *values[ROLE_COUNT]; /* arrays of the format's own width; NULL for a role that is absent */
    struct candidates *candidates[ROLE_COUNT]; /* NULL where each value of the column is certain */
    const size_t *lines;                       /* NULL where the rows are not lines of text */
};

/* Set `rows` as it says, and the settings of each column. Leave the rest zero. */
struct text_blocks {
    struct row_reader rows;
    struct column columns[ROLE_COUNT];

    struct arena arena;
    struct written *written[ROLE_COUNT];
    struct candidates *candidates[ROLE_COUNT];
    size_t *lines;
    bool is_proven; /* some row has shown that whole numbers beside bare bits are decimals */
};

/* Reads up to BLOCK_ROWS rows into the block's columns for the wanted roles. */
bool text_blocks_read(struct text_blocks *text, struct row_block *block, size_t *count, struct error *error);
/* Once all columns of the block are read: refuses rows whose outputs show that a cell was misread, and sets
 * the candidates. */
bool text_blocks_settle(struct text_blocks *text, enum op op, struct row_block *block, struct error *error);
void text_blocks_free(struct text_blocks *text);
