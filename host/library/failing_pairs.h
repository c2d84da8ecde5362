/* Which pairs fail. The readings that count are only known at the end, so pairs are kept in groups, by the
 * set of verdicts that they fail. A set of verdicts is their indices, as bits. */
#pragma once

#include "judge/failure_log.h"

enum {
    FAILING_MAX_VERDICTS = 64,
};

struct failing_pairs {
    size_t limit; /* of the positions that a group keeps */
    struct failing_group *groups;
    size_t group_count;
};

/* Takes in `count` marks, which come after all so far, and clears them. */
void failing_pairs_add(struct arena *arena, struct failing_pairs *pairs, struct failure_marks *marks,
                       size_t count);
/* Those that fail any of `verdicts`. */
uint64_t failing_pairs_count(const struct failing_pairs *pairs, uint64_t verdicts);
/* The positions of the first `count` of them, which is at most their number and the limit. */
void failing_pairs_list(struct arena *scratch, const struct failing_pairs *pairs, uint64_t verdicts,
                        size_t count, uint64_t *positions);
