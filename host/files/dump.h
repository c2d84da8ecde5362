/* Rows of values from a dump: text with labels, arrows and brackets. See docs/files.md. */
#pragma once

#include "files/dump_layout.h"

/* Set `records` as it says, and leave the rest zero. */
struct dump {
    struct record_reader records;
    size_t line; /* of the latest row */

    /* Of the first row, or until there is one, of the likeliest: */
    bool is_punctuated;
    bool is_plainly_a_row; /* and no title, as "Sweep: 1 -> 2" may be */
    size_t first_line;     /* 0 until then */
    uint64_t shape;
    size_t depth;

    struct label_cache labels;
    struct error near_miss; /* why the likeliest record above the rows is not one; no code if there is none */
    uint64_t title_shape;   /* of the latest record above the rows */
    size_t reversed_line;   /* near which a heading names the roles in another order */
    bool has_finished;      /* the simulator has said so */
    bool has_indexes;       /* before the values on each line of a list */
    size_t next_field;      /* of a list's record, where all are values */
    struct text turns[ROLE_COUNT];
};

/* Sets `cells[role]` for each wanted role, or `*ended`. The text lasts until the next call. An error names
 * the file and the line. */
bool dump_next(struct dump *dump, const char *cells[ROLE_COUNT], bool *ended, struct error *error);
void dump_free(struct dump *dump);
