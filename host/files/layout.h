/* Which cells of a table's rows hold the inputs and the outputs. */
#pragma once

#include "base/error.h"
#include "files/cells.h"

enum role {
    ROLE_INPUT,
    ROLE_OUTPUT,
    ROLE_COUNT,
};

extern const char *const role_names[];

#define ROLES_BOTH 3U

struct layout {
    char delimiter;
    size_t width; /* cells in a row; 0 for no layout */
    size_t places[ROLE_COUNT];
    int repeated; /* 1 + a role that two columns claim, or 0 */
};

/* The layout that `row` gives if it is a header that names each of `roles`, as bits. `cells` is scratch. */
struct layout layout_from_header(struct cells *cells, const char *row, unsigned roles);
/* The layout of a row that holds nothing but values, which are left in `cells`. */
struct layout layout_from_values(struct cells *cells, const char *row);
/* Whether a row that is neither looks more like a faulty row of values than like a title. */
bool layout_suspects_values(struct cells *cells, const char *row);
/* Whether the cell is a name for that role's column. */
bool layout_names_role(const char *cell, enum role role);
