/* Whether digits that were lost in printing could explain a failure. */
#pragma once

#include "contract/rules.h"
#include "files/printed_digits.h"
#include "files/roles.h"

/* Moves a row's values to the candidates that come nearest to a correct result, by the host's arithmetic. */
void lost_digits_guess(enum op op, const struct candidates candidates[ROLE_COUNT],
                       uint64_t values[ROLE_COUNT]);

/* Whether some operands and some output among the candidates would not fail the rules. The search starts from
 * the pair that was read. */
bool lost_digits_explain(const struct rules *rules, const struct candidates candidates[ROLE_COUNT],
                         struct pair read);
