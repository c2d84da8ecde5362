/* A zone is a range in each of a block's columns, so narrow that every set of rules treats all its pairs
 * alike. It is drawn around the first pair that falls in no other, and that pair's exact verdicts stand for
 * all. */
#pragma once

#include "contract/rules.h"
#include "judge/block.h"
#include "os/cpu.h"

/* What one set of rules makes of a zone. */
struct ruling {
    const struct clause *clause; /* NULL where it is unjudged */
    bool in_doubt;               /* the estimates can't settle it, so each pair needs its exact verdict */
    bool unfiltered;             /* nor can they rank its errors */
    bool is_flush;               /* a pass counts as one */
    bool is_ranked;              /* its bound decides: so does a zero, if it fails or that is absolute */
    enum block_column column;    /* of that bound's errors */
    enum block_column severity;  /* of the errors that order its failures */
    int to_unit;                 /* a rank times 2 to this, over `most`, is its share */
    double most;
};

struct zone {
    struct filter_range ranges[COLUMN_COUNT];
    unsigned columns; /* bits for those whose range leaves anything out */
    enum operand_class operands;
    bool is_real, is_normal; /* its results; the second as reference_is_normal */
    bool is_zero, is_finite; /* its outputs */
    bool in_doubt;           /* any ruling */
    struct ruling *rulings;  /* one for each of the judge's verdicts */
};

struct zone zone_around(struct arena *arena, const struct judge *judge, struct block *block, size_t index);
/* Counts the zone's pairs among others, as far as they have these of its inputs. If there are any, they are
 * `set`. */
size_t zone_select(const struct zone *zone, struct block *block, struct filter_range inputs,
                   const struct filter_set *among, struct filter_set *set);
/* Whether the block's ranges alone show that it has all of them. */
bool zone_holds_block(const struct zone *zone, struct block *block);

static inline bool range_holds(struct filter_range range, uint64_t value)
{
    return value - range.first <= range.last - range.first;
}

/* `x` and `y` are the pair's, which rule most zones out. */
static inline bool zone_holds(const struct zone *zone, struct block *block, size_t index, uint64_t x,
                              uint64_t y)
{
    if (!range_holds(zone->ranges[COLUMN_INPUT], x) || !range_holds(zone->ranges[COLUMN_OUTPUT], y))
        return false;
    for (unsigned left = zone->columns & ~(BIT(COLUMN_INPUT) | BIT(COLUMN_OUTPUT)); left; left &= left - 1) {
        enum block_column column = os_trailing_zeros(left);
        if (!range_holds(zone->ranges[column], block_value(block, column, index)))
            return false;
    }
    return true;
}
