/* Values as text that value_parse takes back. */
#pragma once

#include "numeric/reference.h"

/* Returned by value, so that it can stand in a printf's arguments: value_hex(format, x).text */
struct value_text {
    char text[64];
};

/* 0x and the format's full width. */
struct value_text value_hex(const struct format *format, uint64_t value);
/* The same for a pair's operands, with " / " between them; or each by `printer`, with `separator`. */
typedef struct value_text value_printer(const struct format *format, uint64_t value);
struct value_text value_operands(enum op op, struct pair pair);
struct value_text value_operands_as(enum op op, struct pair pair, value_printer *printer,
                                    const char *separator);
/* The fewest digits that identify the value; or inf, -inf, nan. */
struct value_text value_decimal(const struct format *format, uint64_t value);
/* For a narrow column: +0, -inf, +max, 0.25, 2^-127. It need not identify the value. */
struct value_text value_brief(const struct format *format, uint64_t value);
/* The exact result as a hex float with 16 more bits than the format, where it exists. "..." marks a cut.
 */
struct value_text value_exact_text(enum op op, struct pair pair);
/* An error figure: four decimals while it is small, fewer as it grows. */
struct value_text value_error_text(double ulps);
