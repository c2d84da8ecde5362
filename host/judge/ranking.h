/* Finds the worst error among a block's pairs, with few calls of the exact reference. */
#pragma once

#include "judge/block.h"

/* Orders errors by size, ignores the sign under a root, and is 0 for a zero, an infinity or a NaN. It is
 * the error in ULPs, by magnitude, except that the estimate stands in for one of thousands of ULPs: a broken
 * device has too many that nearly tie. */
double error_rank(enum op op, struct pair pair);

/* The same by the estimate of the absolute error, for a function that has zeros. */
double absolute_rank(enum op op, struct pair pair);

/* error_rank for a pair with a finite output; in any other column of errors, its estimate. */
double block_rank(struct block *block, enum block_column column, size_t index);

/* A rank to beat, which is negative if any will do, and the lowest estimate that might. */
struct bar {
    double rank;
    uint64_t lowest;
};

struct bar bar_at(const struct block *block, enum block_column column, double rank);
/* Whether the champion of a set of such pairs beats the bar. If so, it is found. */
bool block_challenge(struct block *block, enum block_column column, const struct filter_set *set,
                     struct bar bar, struct champion *champion);
