/* The table of special values, observed against documented, as data for every report. */
#pragma once

#include "result/result.h"

/* What one case gave, or one contract documents, for each of samples_special_columns. */
struct special_row {
    enum op op;
    const struct contract_result
        *contract; /* NULL in a row of observed outputs, which heads its contracts' */
    const char *label;
    const char *cells[SPECIAL_COLUMN_COUNT];
    bool missed[SPECIAL_COLUMN_COUNT]; /* of an observed output: a contract under it does not allow it */
};

/* Rows by op, for the ops in `ops` (bits). Equal rows are folded into one. A `brief` table has only the
 * contracts that a first screen answers for. */
size_t specials_rows(struct arena *arena, const struct result *result, unsigned ops, bool brief,
                     struct special_row **rows);
/* The columns' headings, which are the same in every format, and what the table's words mean. */
extern const char *const special_headings[SPECIAL_COLUMN_COUNT];
extern const char special_legend[];
