/* An output's error in the terms of the bound that decided it. */
#pragma once

#include "contract/rules.h"
#include "judge/measurement.h"

extern const char *const unit_names[];

/* All zero where no bound decides the pair: a listed output, an allowed flush, or one that is not finite. */
struct bound_error bound_error_of(const struct rules *rules, struct pair pair);
/* Adds one pair, which comes after all so far, to the verdict's `worst` and `flushed`. */
void bound_error_note(const struct rules *rules, struct pair pair, struct verdict *verdict);
