/* The columns of a binary array, a block of rows at a time. */
#pragma once

#include "files/array_file.h"
#include "files/roles.h"

/* Open `array`, set `wanted`, and leave the rest zero. */
struct array_rows {
    struct array_file array;
    const struct wanted_columns *wanted;

    size_t width;              /* columns */
    size_t places[ROLE_COUNT]; /* of the wanted roles among them */
    bool by_column;            /* each column lies whole before the next */
    bool has_two_axes;         /* either of which could hold the columns, if they are as long */
    uint64_t rows;             /* or ARRAY_UNKNOWN_COUNT */
    void *stored;
};

/* Finds where the array keeps its columns. */
bool array_rows_open(struct array_rows *rows, struct error *error);
/* Reads up to `wanted` rows from `position`, the same number at each call, into `values[role]`. */
bool array_rows_read(struct array_rows *rows, uint64_t position, void *const values[ROLE_COUNT],
                     size_t wanted, size_t *count, struct error *error);
