/* Which cells of a table's rows hold the operands and the outputs. */
#pragma once

#include "files/cells.h"
#include "files/roles.h"

struct table_layout {
    char delimiter;
    size_t width; /* cells in a row; 0 for no layout */
    size_t first; /* of a row of values alone: the cell where they start */
    size_t places[ROLE_COUNT];
    unsigned repeated; /* 1 + a role that two columns claim, or 0 */
};

/* The layout that `row` gives if it is a header that names each wanted role. `cells` is scratch. */
struct table_layout layout_from_header(struct cells *cells, const char *row,
                                       const struct wanted_columns *wanted);
/* The layout of a row that holds nothing but values, which are left in `cells`. */
struct table_layout layout_from_values(struct cells *cells, const char *row, unsigned roles);
/* The layout of a row that has values in the columns that are wanted by number. */
struct table_layout layout_from_numbers(struct cells *cells, const char *row,
                                        const struct wanted_columns *wanted);
/* Whether a row that is none of those looks more like a faulty row of values than like a title. */
bool layout_suspects_values(struct cells *cells, const char *row);
