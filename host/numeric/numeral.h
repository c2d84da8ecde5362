/* Rounds written numbers to a format, once, to nearest. It uses integers alone, so neither the C library nor
 * the rounding mode has a say. */
#pragma once

#include "numeric/format.h"

enum {
    /* No midpoint between two doubles has more than 768 significant digits. */
    NUMERAL_MAX_DIGITS = 800,
};

/* Decimal digits times 10^exponent, or hex digits times 2^exponent. */
struct numeral {
    bool hex;
    unsigned char digits[NUMERAL_MAX_DIGITS]; /* the first is not 0 */
    size_t count;
    bool more; /* digits beyond these were dropped, and not all were 0 */
    int64_t exponent;
};

struct rounded {
    uint64_t magnitude;
    int direction; /* negative, zero or positive, as it is below, at or above the number */
};

struct rounded numeral_round(const struct format *format, const struct numeral *numeral);
/* The same for whole * 10^exponent. */
struct rounded numeral_round_decimal(const struct format *format, uint64_t whole, int exponent);
