/* A rule of every kind, with bounds from the tightest to the widest, for the judge's property tests. */
#pragma once

#include "contract/rules.h"
#include "pairs.h"

enum {
    BOUND_CASE_COUNT = 25,
};

/* Rules that hold every input with a real result to that rule. `params` is aimed at its bound. */
struct rules bound_case(struct arena *arena, enum op op, size_t index, struct pairs_params *params);
