/* A value's bits from text, as C, Rust, Verilog, VHDL and assemblers write whole numbers. */
#pragma once

#include "numeric/format.h"

struct bit_pattern {
    uint64_t bits;
    size_t width;   /* in bits, as the digits or a stated size show */
    bool is_marked; /* as 0x and 32'h mark them, so that they can't be a decimal */
    bool is_binary; /* with no mark */
    bool fits;      /* the format */
};

/* Whether the whole text has such a form. Bare digits are hex, unless they are the format's width in binary.
 */
bool bits_scan(const struct format *format, const char *text, struct bit_pattern *pattern);

/* 0 to 15, or 16 for another character. */
static inline unsigned hex_digit_value(char c)
{
    /* One more than each value. A table, since random digits defeat a branch predictor. */
    static const unsigned char values[256] = {
        ['0'] = 1, 2,  3,  4,  5,  6,          7,  8,  9,  10, ['A'] = 11,
        12,        13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16};
    unsigned value = values[(unsigned char)c] - 1U;
    return value < 16 ? value : 16;
}
