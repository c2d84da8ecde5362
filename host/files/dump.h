/* Rows of cells from a dump: text with labels, arrows and brackets. See docs/files.md. */
#pragma once

#include "files/dump_record.h"
#include "files/row.h"

/* Set `records` as it says, and leave the rest zero. */
struct dump {
    struct record_reader records;
    struct row_cell cells[RECORD_MAX_FIELDS];
    bool has_started;
    size_t depth;      /* of the rows' brackets */
    bool has_finished; /* the simulator has said so */
    bool has_indexes;  /* before the values on each line of a list */
};

/* An error names the file and the line. */
bool dump_next(struct dump *dump, struct row *row, struct error *error);
/* Says that the latest row is the first one of values, whose form the rest will have. */
void dump_start(struct dump *dump, const struct row *row, const struct row_cell *first);
