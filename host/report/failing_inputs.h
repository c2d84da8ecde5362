/* Which inputs fail one rule, in a line. */
#pragma once

#include "result/findings.h"

/* Ranges in which every tested input fails the finding's rule; or where the inputs were not in order, the
 * first few that do. `quote` goes around each. NULL where inputs alone don't tell the operands. */
const char *failing_inputs_text(struct arena *arena, const struct result *result,
                                const struct finding *finding, const char *quote);
