/* Joins the shards of one run. */
#pragma once

#include "result/result.h"

struct merge_part {
    const char *label; /* for messages, such as its file's name */
    struct result result;
};

/* The parts may come in any order, and are used up. It refuses parts of different runs, and parts that
 * overlap. With a shard missing or unfinished, the merged result is incomplete. */
bool merge_results(struct arena *arena, struct merge_part *parts, size_t count, struct result *merged,
                   struct error *error);
