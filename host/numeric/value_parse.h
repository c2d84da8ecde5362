/* Values from text. */
#pragma once

#include "base/error.h"
#include "numeric/format.h"

/* Takes a decimal, a C hex float, inf, nan, or 0x and the format's full width of hex digits, which is its
 * bits. A number is rounded once, to nearest, straight to the format. */
bool value_parse(const struct format *format, const char *text, uint64_t *value, struct error *error);
