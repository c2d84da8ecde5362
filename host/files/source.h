/* One open file, of any kind, that gives the values of one column or more, a block of rows at a time. */
#pragma once

#include "files/array_rows.h"
#include "files/text_block.h"

/* Set the first four, and leave the rest zero. It must not move once it is open. */
struct source {
    struct byte_stream *stream;
    enum file_kind kind;
    struct wanted_columns wanted;
    enum notation notations[ROLE_COUNT];

    struct text_blocks text;
    struct array_rows array;
    uint64_t rows; /* that have been read */
};

bool source_open(struct source *source, struct error *error);
/* Reads up to BLOCK_ROWS rows from `position` into the block's columns. */
bool source_read(struct source *source, uint64_t position, struct row_block *block, size_t *count,
                 struct error *error);
/* Once the block has all of its columns: works out what the digits of text leave open. */
void source_settle(struct source *source, struct row_block *block, bool is_first);
/* At the end: whether later rows have shown that the first block must be read in another way. */
bool source_is_stale(const struct source *source);
/* It keeps what the columns have shown. */
bool source_rewind(struct source *source, struct error *error);
/* At the end: refuses what is still ambiguous. */
bool source_finish(const struct source *source, struct error *error);
struct file_summary source_summary(struct arena *arena, const struct source *source);
void source_free(struct source *source);
