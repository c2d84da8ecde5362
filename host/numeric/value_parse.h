/* Values from text, as programs print them. docs/files.md lists the spellings. */
#pragma once

#include "base/error.h"
#include "numeric/format.h"

/* Takes a decimal, a C hex float, inf, nan, or 0x and the format's full width of hex digits, which is its
 * bits. A number is rounded once, to nearest, straight to the format. */
bool value_parse(const struct format *format, const char *text, uint64_t *value, struct error *error);

enum spelling {
    SPELLED_EXACTLY, /* a hex float, an infinity or a NaN */
    SPELLED_AS_BITS,
    SPELLED_IN_DECIMAL,
};

/* A value, and how it was written. */
struct written {
    uint64_t value;
    enum spelling spelling;
    bool like_bits; /* a decimal that would be bits with 0x before it */

    /* Of a decimal. A digit's place is its power of ten. */
    uint64_t whole; /* its digits as a number, if there are at most 19 */
    int digits;     /* from the first that is not 0 to the last */
    int last_place;
    int zeros;    /* that end the digits */
    int decimals; /* digits after the mark */
    char mark;    /* '.', ',', or 0 for none */
    bool has_exponent;
    bool exact;       /* the format holds it without rounding */
    bool like_groups; /* as in 1,234, the mark might part thousands */
};

/* As value_parse, for a cell of a table. It takes a decimal comma too, and thousands that are plainly such.
 * The caller decides what is ambiguous. */
bool value_scan(const struct format *format, const char *text, struct written *written, struct error *error);
/* Whether the text is meant as a value, in some format, even if it must be refused. */
bool value_is_meant(const char *text);
