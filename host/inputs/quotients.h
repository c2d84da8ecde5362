/* The sampled sets of a quotient: pairs of a numerator and a divisor. Each starts with the one before it. */
#pragma once

#include "inputs/samples.h"

/* Fills in `inputs`, whose format and seed are set. */
void quotients_make(struct arena *arena, enum samples samples, struct inputs *inputs);
