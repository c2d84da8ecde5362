/* Input sets by the names that users type. */
#pragma once

#include "inputs/inputs.h"
#include "numeric/function.h"

/* Whether `text` is one of the sets that inputs_parse takes, as against the name of a file. */
bool inputs_is_named(const char *text);
/* Whether `text` names a set that goes in the order of the bits. */
bool inputs_are_sorted(const char *text);

#define INPUTS_CHOICES "quick, compact, special, exhaustive, FIRST..LAST, random:N, values:A,B,..."
#define MAX_SEED ((uint64_t)1 << 53) /* JSON holds no larger count */

/* Takes one of INPUTS_CHOICES. */
bool inputs_parse(struct arena *arena, const char *text, enum format_id format, uint64_t seed,
                  struct inputs *inputs, struct error *error);

/* The same for an op, with its function's own inputs in the sampled sets. A quotient gets `numerator`
 * throughout. With NULL, the sampled and random sets bring their own, and the rest get DEFAULT_NUMERATOR. */
bool inputs_parse_for(struct arena *arena, const char *text, enum op op, uint64_t seed, const char *numerator,
                      struct inputs *inputs, struct error *error);
/* Whether `text` names one of the rest. */
bool inputs_have_default_numerator(const char *text);
/* That step alone, for a list. */
bool inputs_fix_numerator(struct inputs *inputs, const char *numerator, struct error *error);

/* With 1, a quotient would only repeat the reciprocal's test. */
#define DEFAULT_NUMERATOR "3"
