/* Whether digits that were lost in printing could explain a failure. */
#pragma once

#include "contract/rulebook.h"
#include "files/printed_digits.h"
#include "files/roles.h"

/* Moves a row's values to the candidates that come nearest to a correct result, by the host's arithmetic. */
void lost_digits_guess(enum op op, const struct candidates candidates[ROLE_COUNT],
                       uint64_t values[ROLE_COUNT]);

/* Whether some input and some output among the candidates would not fail the book. `output` is the one that
 * was read, where the search starts. */
bool lost_digits_explain(const struct rulebook *book, struct candidates inputs, struct candidates outputs,
                         uint64_t output);
/* The same where a numerator is uncertain too. An op without one has 0 for it. */
bool lost_digits_explain_quotient(const struct rulebook *book, struct candidates numerators,
                                  struct candidates inputs, struct candidates outputs, uint64_t output);
