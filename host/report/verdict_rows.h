/* Verdicts by contract and op, as data for every report. */
#pragma once

#include "result/result.h"

struct verdict_row {
    const struct contract_result *contract;
    enum op op;
    enum status status;
    const char *reading;      /* as findings_reading_of */
    const char *reason;       /* of a skip or an error */
    struct bound_error worst; /* over all its cases */
    uint64_t flushed;         /* likewise */
    /* These three are "" beside a miss that is none of accuracy. */
    const char *error, *ulps; /* the worst, in its bound's unit; in ULPs too where it is in none; or "" */
    const char *bound;        /* that decided it; else the one for inputs around 1.5, or "" */
    const char *broken_rule, *broken_case; /* the first, of a failure */
};

struct verdict_rows {
    struct verdict_row *items;
    size_t count;
};

/* A row for each op of each contract that has a case. */
struct verdict_rows verdict_rows_of(struct arena *arena, const struct result *result);

/* An error, and the bound that it stands against, each with its unit. */
const char *bound_error_text(struct arena *arena, const struct bound_error *worst);
const char *bound_error_limit(struct arena *arena, const struct rules *rules,
                              const struct bound_error *worst);
