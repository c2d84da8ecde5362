/* Rows of operands and an output that were recorded elsewhere, read a block at a time in constant memory. */
#pragma once

#include "files/source.h"
#include "inputs/inputs.h"

struct recording_params {
    enum op op; /* a quotient's row is a numerator, a divisor and an output */
    const char *path;
    const enum file_kind *kind; /* of that file, or NULL to tell from it */
    /* With one of these, the file holds outputs alone. Either gives all operands. */
    const struct inputs *inputs;
    const char *inputs_path;
    /* The text of --values and of --columns, or NULL. */
    const char *values, *columns;
};

/* NULL on failure. */
struct recording *recording_open(const struct recording_params *params, struct error *error);
/* The block lasts until the next call, and is empty at the end. By then the recording has proved to hold at
 * least one row, and an output for each input. Where late rows show that early ones must be read in another
 * way, the blocks start again, once, from position 0. */
bool recording_next(struct recording *recording, struct row_block *block, struct error *error);
/* These two are for the end. The second adds its files to a summary. */
struct printed_digits recording_printed_digits(const struct recording *recording, enum role role);
void recording_describe(struct arena *arena, const struct recording *recording,
                        struct recording_summary *summary);
void recording_close(struct recording *recording);
