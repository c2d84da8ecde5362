/* The sampled sets of a quotient: pairs of a numerator and a divisor. Each starts with the one before it. */
#pragma once

#include "inputs/samples.h"

/* Fills in `inputs`, whose format and seed are set. */
void quotients_make(struct arena *arena, enum samples samples, struct inputs *inputs);
/* The same, with every pair of exponents in all four pairs of signs. Doubles have too many pairs, and get
 * every exponent of each operand. */
void quotients_make_exponents(struct arena *arena, struct inputs *inputs);
