/* Builds one book's verdict on a span, block by block. */
#pragma once

#include "judge/zones.h"

struct scorer {
    struct arena *arena;
    const struct rulebook *book;
    struct verdict *verdict;
    struct zone *zones;
    struct zone_score *scores; /* one for each zone */
    size_t zone_count;
    size_t cursor; /* the first zone of the last block */
};

struct scorer scorer_create(struct arena *arena, const struct rulebook *book, struct verdict *verdict);
void scorer_add(struct scorer *scorer, struct block *block);
/* Gives the verdict its worst error, its sample of failures, and their counts by rule. */
void scorer_finish(struct scorer *scorer);
