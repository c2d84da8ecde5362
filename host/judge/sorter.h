/* Sorts a span's pairs into zones and their tallies, once for all verdicts. */
#pragma once

#include "judge/tally.h"

/* What a block's pairs with normal operands and a normal result gave. */
struct normal_pairs {
    struct filter_set measured; /* a finite output */
    size_t measured_count, nonfinite_count;
    bool has_zero;
};

struct sorter {
    struct arena *arena;
    struct tallying tallying;
    bool skips_zeros;       /* which then are not measured */
    struct shelf **shelves; /* one for each zone so far; the busy ones first */
    size_t shelf_count, busy_count;
    struct shelf **hints; /* by an input's sign and exponent */
    uint8_t *statuses;    /* room for one pair's */
};

struct sorter sorter_create(struct arena *arena, const struct judge *judge, struct block *block);
/* Takes the block's pairs. Their failures are left in the standings. */
void sorter_add(struct sorter *sorter, struct normal_pairs *normal);
/* After the last block: tells the judge how many pairs each shared excuse stood for. */
void sorter_finish(const struct sorter *sorter);
/* The first tally of each zone in turn. */
const struct tally *sorter_tallies(const struct sorter *sorter, size_t zone);
