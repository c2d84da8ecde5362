/* The two tables that head every report, as data: verdicts by contract and op, and special values. */
#pragma once

#include "result/result.h"

struct verdict_row {
    const struct contract_result *contract;
    enum op op;
    enum status status;
    const char *reading; /* as findings_reading */
    const char *reason;  /* of a skip or an error */
    bool measured;
    double max_ulp;                        /* over the cases and exponents that the contract judged */
    const char *bound;                     /* for inputs around 1.5, or "" */
    const char *broken_rule, *broken_case; /* the first, of a failure */
};

/* A row for each op of each contract that has a case. */
size_t summary_verdicts(struct arena *arena, const struct result *result, struct verdict_row **rows);

/* What one case gave, or one contract documents, for each of samples_special_columns. */
struct special_row {
    enum op op;
    const struct contract_result
        *contract; /* NULL in a row of observed outputs, which heads its contracts' */
    const char *label;
    const char *cells[SPECIAL_COLUMN_COUNT]; /* "-" where unjudged or not run, "bound" where any value within
                                                one passes */
    bool missed[SPECIAL_COLUMN_COUNT];       /* the observed output breaks this cell */
};

/* Rows by op, for the ops in `ops` (bits). Equal rows are folded into one. */
size_t summary_specials(struct arena *arena, const struct result *result, unsigned ops, bool required_only,
                        struct special_row **rows);
/* The columns' headings, which are the same in every format. */
extern const char *const special_headings[SPECIAL_COLUMN_COUNT];
