/* Measures a span's errors, block by block. */
#pragma once

#include "judge/block.h"

struct gauge {
    struct arena *arena;
    struct measurement *measurement;
    struct screen_range normal; /* the magnitudes of the inputs that figures cover */
    bool skips_zeros, saw_zero; /* among the outputs of those */

    uint64_t columns[SPECIAL_COLUMN_COUNT];
    struct screen_tally tally;
    struct champion champion;
    uint64_t largest_relative;
    /* The bits of the largest estimate plus one, or zero where there is none. */
    uint64_t by_exponent[EXPONENT_COUNT], by_slice[SLICE_COUNT];
};

struct gauge *gauge_create(struct arena *arena, enum op op, struct measurement *measurement);
void gauge_add(struct gauge *gauge, struct block *block);
/* After the last block. */
void gauge_finish(struct gauge *gauge, const struct block *block);
