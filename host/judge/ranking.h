/* Finds the worst error among a block's pairs, with few calls of the exact reference. */
#pragma once

#include "judge/block.h"

/* Orders errors by size, ignores the sign under a root, and is 0 for a zero, an infinity or a NaN. It is
 * the error in ULPs, by magnitude, except that the estimate stands in for one of thousands of ULPs: a broken
 * device has too many that nearly tie. */
double error_rank(enum op op, struct pair pair);

/* Raises `best` to the champion of a set that is not empty, if its rank is higher, and says so. */
bool block_challenge(struct block *block, const struct filter_set *set, struct champion *best);
/* The same, ranked by the estimate of the relative error. */
bool block_challenge_relative(struct block *block, const struct filter_set *set, struct champion *best);
