/* What the functions share whose result is irrational: it is enclosed, ever more narrowly, until a number
 * falls outside. docs/judge.md proves the enclosures' error. */
#pragma once

#include "numeric/fixed.h"
#include "numeric/function.h"

enum {
    ENCLOSURE_ERROR = 256, /* in units of f, for each limb */
};

/* An input of at most 24 bits: whole * 2^exponent, with bit 23 set. */
struct operand {
    uint64_t whole;
    int exponent;
    bool negative;
};

/* x is finite. Zero has no bit set. */
struct operand operand_of(const struct format *format, uint64_t x);

struct enclosed_kind {
    struct exact_kind kind; /* ENCLOSED_KIND */
    /* Gives `n` limbs of a value from 1/4 to 8, and returns the e for which that times 2^e is near the
     * result's magnitude. */
    int (*enclose)(struct operand x, uint64_t *value, int n);
};

int enclosed_place(const struct exact *exact, struct wide y, struct wide factor);
double enclosed_approximate(const struct exact *exact);
double enclosed_difference(const struct exact *exact, struct wide y, double rough);
/* Its finer point holds 3 + 2 |x| ULP exactly, for the smallest x. */
#define ENCLOSED_KIND                                                                                        \
    {                                                                                                        \
        enclosed_place, enclosed_approximate, enclosed_difference, 2 * EXACT_POINT                           \
    }

/* Between which a result's scale is known to lie. That spares telling exp2 of a tiny x from 1. */
struct scales {
    int least, most;
};

/* The result for an x that has an irrational one. */
struct exact enclosed_exact(const struct enclosed_kind *kind, const struct format *format, uint64_t x,
                            struct scales scales);
/* The result whole * 2^exponent, which may be zero. */
struct exact dyadic_exact(const struct format *format, uint64_t whole, int exponent);
/* f, within ENCLOSURE_ERROR n units. */
void enclosed_fraction(const struct exact *exact, uint64_t *f, int n);
