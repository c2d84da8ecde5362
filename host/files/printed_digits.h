/* How many digits the decimals of a column were printed with, and so what values they could stand for. */
#pragma once

#include "numeric/value_parse.h"

/* Zero is an empty column. */
struct printed_digits {
    /* The most digits, and the lowest place, of all and of those without an exponent. */
    int digits, digits_with_exponent;
    int finest, finest_plain;
    int fewest_at_finest; /* digits of a rounded cell that ends at finest_plain, or 0 */
    bool padded;          /* with zeros, as printf does and people don't */
    bool has_zero;
    bool rounded; /* the format does not hold them all */
};

void printed_digits_add(struct printed_digits *column, const struct written *written);
/* Whether a column that has grown from `before` to `after` gives its cells other candidates. */
bool printed_digits_differ(const struct printed_digits *before, const struct printed_digits *after);
/* Whether the decimals are so short and round that they were chosen, and not cut. */
bool printed_digits_are_typed(const struct printed_digits *column);
/* The digits that identify any value of the format: 5, 9 or 17. */
int printed_digits_needed(const struct format *format);

/* Bits of one sign, inclusive. */
struct candidates {
    uint64_t first, last;
};

/* The values that the column's printer might have written as this cell. */
struct candidates printed_digits_candidates(const struct printed_digits *column, const struct format *format,
                                            const struct written *written);
