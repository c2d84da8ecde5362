/* Where a finding's failures lie, in words. */
#pragma once

#include "result/findings.h"

/* Such as "normal inputs of either sign, with a significand below 1.33". With several classes, each has its
 * count and its worst. NULL for an instruction's form, and for a result of rcpcheck 1.1 or before. */
const char *extent_text(struct arena *arena, const struct finding *finding);
/* The worst among normal operands and results, or NULL. */
const struct pair *extent_worst_normal(const struct finding *finding);
