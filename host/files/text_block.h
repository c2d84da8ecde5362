/* Values from text, a block of rows at a time, with all that their digits leave open. */
#pragma once

#include "files/column.h"
#include "files/row_reader.h"

enum {
    BLOCK_ROWS = 1 << 16,
    SWEEP_SLOTS = 1 << 10,
};

struct row_block {
    uint64_t position; /* of its first row */
    size_t count;
    void *values[ROLE_COUNT]; /* arrays of the format's own width; NULL for a role that is absent */
    struct candidates *candidates[ROLE_COUNT]; /* NULL where each value of the column is certain */
    const size_t *lines;                       /* NULL where the rows are not lines of text */
    size_t nan_word_line; /* of the first output that is a NaN written without its bits, or 0 */
};

/* Set `rows` as it says, and the settings of each column. Leave the rest zero. */
struct text_blocks {
    struct row_reader rows;
    struct column columns[ROLE_COUNT];

    struct arena arena;
    struct written *written[ROLE_COUNT];
    struct candidates *candidates[ROLE_COUNT];
    size_t *lines;
    bool is_proven;       /* some row has shown that whole numbers beside bare bits are decimals */
    struct error misread; /* about the first row that is right only in another notation; no code for none */

    /* A sample of short inputs, each with its first two outputs. */
    struct sweep_slot {
        uint64_t input, outputs[2];
    } slots[SWEEP_SLOTS];
    bool shows_sweep[SWEEP_SLOTS];
    /* The columns as the first block was read, and whether the rows so far show them to be otherwise. */
    struct printed_digits first_digits[ROLE_COUNT];
    bool first_bare_bits[ROLE_COUNT], first_fractions[ROLE_COUNT];
    bool is_stale, is_second_pass;
};

/* Reads up to BLOCK_ROWS rows into the block's columns for the wanted roles. */
bool text_blocks_read(struct text_blocks *text, struct row_block *block, size_t *count, struct error *error);
/* Once all columns of the block are read: notes rows whose outputs show that a cell was misread, and sets the
 * candidates. */
void text_blocks_settle(struct text_blocks *text, struct row_block *block, bool is_first);
/* After the last row, so that their order does not matter: refuses what is still ambiguous. */
bool text_blocks_finish(const struct text_blocks *text, struct error *error);
/* The digits that a column is taken to be printed with, so far. None where its cells are exact. */
struct printed_digits text_blocks_digits(const struct text_blocks *text, enum role role);
