/* A user's own list of inputs, for --inputs FILE. */
#pragma once

#include "inputs/inputs.h"

/* Reads the values in the file's order. An error names the file and the line. */
bool list_file_read(struct arena *arena, const char *path, const struct format *format, uint64_t **values,
                    size_t *count, struct error *error);
