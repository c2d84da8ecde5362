/* A user's own list of inputs, for --inputs FILE: text, or a .npy array. */
#pragma once

#include "inputs/input_cache.h"

enum {
    LIST_MAX_VALUES = 1 << 24,
};

/* Reads the file once, in its own order, for each format in `wanted`, as bits of enum format_id. With
 * `every`, all of those must take it. Otherwise one is enough, and the others get a count of 0. An error
 * names the file and the line. */
bool list_file_load(struct arena *arena, const char *path, unsigned wanted, bool every,
                    uint64_t *values[FORMAT_COUNT], size_t counts[FORMAT_COUNT], struct error *error);
/* A quotient's operands, from a text file with a numerator and a divisor in each row. */
bool list_file_load_pairs(struct arena *arena, const char *path, enum format_id format,
                          struct user_lists *lists, struct error *error);
