/* The inputs that matter to one function alone, from cases/inputs/functions.json. */
#pragma once

#include "numeric/function.h"
#include "os/memory.h"

/* Each value runs with both signs. Only `edges` is read in every format: 16 bits are never sampled. */
struct landmarks {
    enum op op; /* the function's, in binary32 */
    const char *why;
    const char **edges; /* for every set, with their neighbours */
    size_t edge_count;
    const char **hard; /* from compact on */
    size_t hard_count;
    const char *step; /* its first multiples run, with their neighbours and with samples between them */
    unsigned compact_steps, quick_steps;
    const char **whole; /* ranges of one sign that quick has in full, by rising bits; none means [1, 4) */
    size_t whole_count;
};

/* All zero for a function that has none. */
bool landmarks_load(struct arena *arena, const struct function *function, struct landmarks *landmarks,
                    struct error *error);
