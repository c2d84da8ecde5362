/* A user's own list of inputs, for run --inputs FILE, in any form that a recording can have. */
#pragma once

#include "inputs/input_cache.h"

enum {
    LIST_MAX_VALUES = 1 << 24,
};

/* Reads the file for each format in `wanted`, as bits of enum format_id. With `every`, all of those must take
 * it. Otherwise one is enough, and the others get a count of 0. `in_pairs`, for one format, reads a numerator
 * and a divisor from each row. An error names the file and the line. */
bool list_file_load(struct arena *arena, const char *path, unsigned wanted, bool every, bool in_pairs,
                    struct user_lists *lists, struct error *error);
