/* What a column holds, bits or decimals, as its cells show together. */
#pragma once

#include "files/printed_digits.h"
#include "files/roles.h"

/* What --values says of cells with no mark such as 0x. */
enum notation {
    NOTATION_BITS, /* in hex or binary */
    NOTATION_DECIMAL,
    NOTATION_INTEGER_BITS, /* as %u and %d print them */
    NOTATION_UNSTATED,
};

extern const char *const notation_names[];

/* The first cell of its kind. */
struct example_cell {
    size_t line; /* 0 for none */
    char text[72];
};

struct column {
    const struct format *format;
    enum notation stated;
    bool takes_options; /* so that a refusal can offer --values */

    bool holds_bare_bits; /* as column_decide has found; then cells that could be bits are */
    struct printed_digits printed;

    bool has_marked_bits, has_hex_floats, has_fractions, has_points, has_commas;
    struct example_cell number;     /* that can't be bits */
    struct example_cell bare_bits;  /* of full width, that can't be a decimal */
    struct example_cell like_bits;  /* of full width, that can be both */
    struct example_cell short_both; /* with fewer digits, that can be both, and is not 0 */
    struct example_cell short_bits; /* with fewer digits, that can't be a decimal */
    struct example_cell short_marked_bits;
    struct example_cell point_groups, comma_groups;
};

/* Parses a cell, and adds it to the column. */
bool column_add(struct column *column, const char *text, size_t line, struct written *written,
                struct error *error);
/* The one place where a notation is chosen, from the cells so far. `columns` are all of the file's, and
 * include this one. */
void column_decide(struct column *column, const struct column columns[ROLE_COUNT]);
/* Once all cells are in, refuses those that are still ambiguous. */
bool column_check(const struct column *column, const struct column columns[ROLE_COUNT], const char *file,
                  struct error *error);
/* For people: "bits", "decimal" and the like. */
const char *column_notation(const struct column *column);
/* Refuses a cell that may be bits or a decimal. */
bool column_refuse_ambiguous(const struct column *column, const struct example_cell *cell, const char *file,
                             struct error *error);

/* A cell's value, once its column is decided. */
static inline uint64_t column_value(const struct column *column, const struct written *written)
{
    return column->holds_bare_bits && written->could_be_bits ? written->bits : written->value;
}
