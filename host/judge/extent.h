/* Where a rule's failures lie. Each class of operands has its own, so that wild outputs for a few denormals
 * can't hide a small error among all the rest. */
#pragma once

#include "numeric/function.h"

/* Of two operands, the later class counts. */
enum operand_class {
    OPERANDS_NORMAL,
    OPERANDS_EXTREME, /* normal, with a result that is denormal or overflows */
    OPERANDS_DENORMAL,
    OPERANDS_ZERO,
    OPERANDS_INFINITE,
    OPERANDS_NAN,
};

extern const char *const operand_class_names[];
extern const char *const sign_names[];

struct extent {
    const char *rule;
    enum operand_class operands;
    uint64_t failed;
    unsigned signs;                             /* of the inputs, as bits: positive, negative */
    uint64_t lowest, highest;                   /* their magnitudes */
    uint64_t lowest_fraction, highest_fraction; /* their bits below the exponent */
    struct pair worst;                          /* the first with the highest pair_severity */
    bool absolute;                              /* as in struct failure */
    uint64_t position;                          /* of that; it is not stored */
};

enum operand_class operand_class_of(enum op op, struct pair pair);
/* error_rank or absolute_rank, infinite for a NaN or an infinity, and 0 where r is not a real number. */
double pair_severity(enum op op, struct pair pair, bool absolute);

/* Of no failure yet. */
struct extent extent_start(const char *rule, enum operand_class operands);
/* Without counting it. */
static inline void extent_cover(struct extent *extent, const struct format *format, uint64_t input)
{
    uint64_t magnitude = value_magnitude(format, input);
    uint64_t fraction = input & (format->smallest_normal - 1);
    extent->signs |= input & format->sign ? 2 : 1;
    extent->lowest = magnitude < extent->lowest ? magnitude : extent->lowest;
    extent->highest = magnitude > extent->highest ? magnitude : extent->highest;
    extent->lowest_fraction = fraction < extent->lowest_fraction ? fraction : extent->lowest_fraction;
    extent->highest_fraction = fraction > extent->highest_fraction ? fraction : extent->highest_fraction;
}

/* Both are of one rule and class. */
void extent_join(enum op op, struct extent *total, const struct extent *next);
