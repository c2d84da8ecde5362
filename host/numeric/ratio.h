/* What the functions share whose result is n / m or its square root, and so is decided with no division. */
#pragma once

#include "numeric/function.h"

/* Its terms, each from 1/4 to 4, in units of 2^-RATIO_POINT. */
enum {
    RATIO_N,
    RATIO_M,
    RATIO_POINT = 54,
};
#define RATIO_ONE ((uint64_t)1 << RATIO_POINT)

extern const struct exact_kind ratio_kind, ratio_root_kind;

/* The sign of a product of the operands. */
uint64_t ratio_sign(const struct format *format, const uint64_t *operands);
/* Where the x that reach are those up to value * 2^exponent. */
struct reach ratio_reach(const struct format *format, uint64_t x, uint64_t value, int exponent);
