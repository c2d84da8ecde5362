/* A list of driver manifests, as every system builds it. Only os/ uses this. */
#pragma once

#include "os/memory.h"

struct manifests {
    const char **paths;
    size_t count;
};

/* The list with which the user has replaced the loader's search, or NULL. */
const char *manifests_chosen(struct arena *arena);
/* Leaves out what is not a file, or is there already. */
void manifests_add(struct arena *arena, struct manifests *manifests, const char *path);
/* The paths, with a NULL after the last. */
const char **manifests_finish(struct arena *arena, struct manifests *manifests);
