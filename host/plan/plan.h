/* Which cases a run has. */
#pragma once

#include "result/result.h"

/* Adds the cases that the result's options, contracts and device call for, all pending, primary cases first.
 * Contracts whose shaders are the same share a case. Selecting none is an error. */
bool plan_cases(struct arena *arena, struct result *result, struct error *error);
/* Adds instead the cases of one instruction: one for each meaning that the contracts give it. An instruction
 * that the result's profile forbids, or that all profiles do, is an error that says why. */
bool plan_instruction(struct arena *arena, struct result *result, const struct instruction *instruction,
                      struct error *error);

/* The contract's primary case for the op, with the plain lowering. */
struct spec plan_plain_spec(const struct device *device, const struct contract *contract, enum op op);
