/* Values from text, as programs print them. docs/files.md lists the spellings. */
#pragma once

#include "numeric/format.h"
#include "os/error.h"

/* Takes a decimal, a C hex float, inf, nan, or the format's full width of bits, marked as such by 0x or the
 * like. A number is rounded once, to nearest, straight to the format. */
bool value_parse(const struct format *format, const char *text, uint64_t *value, struct error *error);

enum spelling {
    SPELLED_EXACTLY, /* a hex float, an infinity or a NaN */
    SPELLED_AS_BITS,
    SPELLED_IN_DECIMAL,
    SPELLED_AS_ODD_BITS,  /* marked as bits, of another width than the format's */
    SPELLED_AS_BARE_BITS, /* with no mark, and no decimal either */
};

/* A value, and how it was written. */
struct written {
    uint64_t value;
    enum spelling spelling;
    bool like_bits;     /* a decimal with as many digits as some format's bits have */
    bool could_be_bits; /* and then: */
    uint64_t bits;
    unsigned width; /* in bits, as written */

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

/* As value_parse, for a cell of a table. It takes a decimal comma too, thousands that are plainly such, and
 * any bits that fit the format. The caller decides what is ambiguous. */
bool value_scan(const struct format *format, const char *text, struct written *written, struct error *error);
/* Whether the text is meant as a value, in some format, even if it must be refused. */
bool value_is_meant(const char *text);
/* The same, or bare bits that have lost their leading zeros, as 7fffff has. */
bool value_is_possible(const char *text);
/* Whether the text is hex digits alone, as a word such as "face" can be too. */
bool value_is_hex_word(const char *text);
/* As value_is_possible, and for binary16 such a word of full width too. */
bool value_is_possible_in(const struct format *format, const char *text);
