/* Input sets by the names that users type. */
#pragma once

#include "inputs/inputs.h"

/* Whether `text` is one of the sets that inputs_parse takes, as against the name of a file. */
bool inputs_is_named(const char *text);
/* quick, compact, special, exhaustive, FIRST..LAST, random:N or values:A,B,... */
bool inputs_parse(struct arena *arena, const char *text, enum format_id format, uint64_t seed,
                  struct inputs *inputs, struct error *error);
