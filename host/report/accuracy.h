/* The worst error of each function in each format, in that format's own ULPs or absolute. */
#pragma once

#include "report/verdict_rows.h"
#include "result/scales.h"

struct accuracy_row {
    const char *label;
    const char *cells[FORMAT_COUNT]; /* "-" where nothing was measured */
    const char *note;                /* which inputs a figure covers, or "" */
};

struct accuracy {
    struct accuracy_row *rows;
    size_t count;
    const char *headings;  /* separated by '|' */
    unsigned format_count; /* of the columns: those of a device, or all where another has a figure */
};

/* One op's cell, or NULL where nothing was measured. `*bracketed` is set where it has a second figure, for
 * the API's bounded range. */
const char *accuracy_cell(struct arena *arena, const struct result *result, struct verdict_rows verdicts,
                          enum op op, enum scale scale, bool *bracketed);
struct accuracy accuracy_of(struct arena *arena, const struct result *result, struct verdict_rows verdicts,
                            enum scale scale);
