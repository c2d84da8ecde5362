/* Builds one verdict on a span, block by block. */
#pragma once

#include "judge/zones.h"

struct verdict_builder {
    struct arena *arena;
    const struct judge *judge;
    size_t index; /* of the rules, among the judge's */
    const struct rules *rules;
    struct verdict *verdict;
    struct zone *zones;
    struct zone_score *scores; /* one for each zone */
    size_t zone_count;
    size_t cursor; /* the first zone of the last block */
};

/* The verdict grows in `arena`. The rest is in `scratch`, until the builder is finished. */
struct verdict_builder verdict_builder_create(struct arena *arena, struct arena *scratch,
                                              const struct judge *judge, size_t index, uint64_t numerator,
                                              struct verdict *verdict);
void verdict_builder_add(struct verdict_builder *builder, struct block *block);
/* Gives the verdict its worst error, its sample of failures, and their counts by rule. */
void verdict_builder_finish(struct verdict_builder *builder);

/* The same for one pair, with no filter. */
void verdict_add_pair(struct arena *arena, const struct judge *judge, size_t index, struct verdict *verdict,
                      struct pair pair, uint64_t position);
