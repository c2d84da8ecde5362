/* Several results against all the contracts that any of them judged. */
#pragma once

#include "report/headline.h"

struct matrix_cell {
    const struct contract_result *contract; /* NULL where the result did not run it */
    enum grade grade;
    const char *reading;      /* the strictest that holds, unless one was pinned; or NULL */
    unsigned optional_misses; /* bits of enum op */
};

struct matrix_column {
    const char *heading;
    const struct contract_result *contract; /* of the first result that has it */
    struct matrix_cell *cells;              /* one for each result */
};

struct matrix {
    struct matrix_column *columns;
    size_t count;
};

struct matrix matrix_of(struct arena *arena, const struct result *results, size_t count);
/* Those of the contract's optional ops that miss it, which its status does not tell. */
unsigned matrix_optional_misses(const struct result *result, const struct contract_result *contract);
/* Such as "ddiv missed". */
const char *matrix_misses_text(struct arena *arena, unsigned ops);
