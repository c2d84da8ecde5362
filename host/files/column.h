/* What a column of values shows as a whole: whether its cells are ambiguous, and how many digits it has. */
#pragma once

#include "numeric/value_parse.h"

/* The first cell whose meaning depends on the others. */
struct doubtful_cell {
    size_t line; /* 0 for none */
    char text[24];
};

/* Zero is an empty column. */
struct column {
    bool has_bits, has_fractions, has_points, has_commas;
    struct doubtful_cell like_bits, point_groups, comma_groups;

    /* Of the decimals: the most digits, and the lowest place, of all and of those without an exponent. */
    int digits, digits_with_exponent;
    int finest, finest_plain;
    int fewest_at_finest; /* digits of a rounded cell that ends at finest_plain, or 0 */
    bool padded;          /* with zeros, as printf does and people don't */
    bool rounded;         /* the format does not hold them all */
};

/* Parses a cell, and adds it to the column. */
bool column_add(struct column *column, const struct format *format, const char *text, size_t line,
                struct written *written, struct error *error);
/* Refuses the cells that are still ambiguous. `other` is the table's other column, or this one again. */
bool column_check(const struct column *column, const struct column *other, const char *file,
                  struct error *error);

/* Whether the decimals are so short and round that they were chosen, and not cut. */
bool column_is_typed(const struct column *column);
/* The digits that identify any value of the format: 5, 9 or 17. */
int column_full_digits(const struct format *format);

/* Bits of one sign, inclusive. */
struct candidates {
    uint64_t first, last;
};

/* The values that the column's printer might have written as this cell. */
struct candidates column_candidates(const struct column *column, const struct format *format,
                                    const struct written *written);
