/* Whether digits that were lost in printing could explain a failure. */
#pragma once

#include "contract/rulebook.h"
#include "files/printed_digits.h"

/* Whether some input and some output among the candidates would not fail the book. `output` is the one that
 * was read, where the search starts. */
bool lost_digits_explain(const struct rulebook *book, struct candidates inputs, struct candidates outputs,
                         uint64_t output);
/* The same where a numerator is uncertain too. An op without one has 0 for it. */
bool lost_digits_explain_quotient(const struct rulebook *book, struct candidates numerators,
                                  struct candidates inputs, struct candidates outputs, uint64_t output);
