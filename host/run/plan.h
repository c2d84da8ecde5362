/* Which cases a run has. */
#pragma once

#include "result/result.h"

/* Adds the cases that the result's options, contracts and device call for, all pending, primary cases first.
 * Contracts whose shaders are the same share a case. Selecting none is an error. */
bool plan_cases(struct arena *arena, struct result *result, struct error *error);

/* The contract's primary case for the op, with the result's lowering. */
struct spec plan_primary_spec(struct arena *arena, const struct result *result,
                              const struct contract *contract, enum op op);
