/* Where a device follows one part of a document that contradicts itself, and where another. */
#pragma once

#include "result/result.h"

/* A phrase, for a contract that is met only in the last of three or more readings. Otherwise NULL. */
const char *mixing_describe(struct arena *arena, const struct result *result,
                            const struct contract_result *contract);
