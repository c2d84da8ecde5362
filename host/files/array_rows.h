/* The columns of a binary array, a block of rows at a time. */
#pragma once

#include "files/array_file.h"
#include "files/roles.h"

/* Where an array keeps its columns. */
struct array_layout {
    size_t width;              /* columns */
    size_t places[ROLE_COUNT]; /* of the wanted roles among them */
    bool by_column;            /* each column lies whole before the next, so each needs a reader of its own */
    uint64_t rows;             /* or ARRAY_UNKNOWN_COUNT */
};

bool array_layout_find(const struct array_file *array, const struct wanted_columns *wanted,
                       struct array_layout *layout, struct error *error);

/* Set all but the last two. Where the layout is by column, `roles` is one. */
struct array_rows {
    struct array_file array;
    struct array_layout layout;
    const struct format *format; /* that is wanted */
    unsigned roles;

    uint64_t position;
    void *stored;
};

/* Reads up to `wanted` rows, the same number at each call, into `values[role]` for each role. */
bool array_rows_read(struct array_rows *rows, void *const values[ROLE_COUNT], size_t wanted, size_t *count,
                     struct error *error);
void array_rows_free(struct array_rows *rows);
