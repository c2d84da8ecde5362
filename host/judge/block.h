/* One block of a span, filtered, and the questions that statistics and verdicts ask of it. */
#pragma once

#include "judge/judge.h"
#include "numeric/filter.h"

/* What is known of each pair, as whole numbers that have an order. */
enum block_column {
    COLUMN_INPUT,
    COLUMN_NUMERATOR,
    COLUMN_OUTPUT,   /* NaNs made alike */
    COLUMN_FRACTION, /* the input's */
    COLUMN_RESULT,   /* its key; this and the rest come from the estimates */
    COLUMN_ERROR_SIGN,
    COLUMN_ERROR, /* by magnitude, like the rest */
    COLUMN_RELATIVE,
    COLUMN_ABSOLUTE,
    COLUMN_GROWN, /* the error over what a bound has grown by at this x */
    COLUMN_COUNT,
};

enum {
    SELECTIONS = 16,
};

/* The pair with the highest rank, and the first of those. */
struct champion {
    double rank;
    size_t index;
};

struct block {
    enum op op;
    const struct format *format, *lane;
    const struct filter *filter, *chosen; /* for this block, and for all but the shortest */
    const struct filter_kernels *kernels;
    struct filter_block filtered;
    uint64_t position;            /* of its first pair */
    const void *inputs, *outputs; /* as they were given, so `inputs` may be NULL */
    struct filter_set all;
    bool steady; /* it took the single pass */
    struct filter_steady pass;

    struct column {
        const void *lanes;
        uint64_t keep;             /* the bits of a lane that count */
        struct filter_range range; /* that holds them all */
        /* The last few answers, as several zones ask for the same. */
        struct filter_range selected[SELECTIONS];
        struct filter_set *selections;
        size_t selection_count;
    } columns[COLUMN_COUNT];
    unsigned filled, ranged; /* bits for the columns whose lanes, and whose range, are there yet */

    void *widened[MAX_ARITY + 1], *copies[MAX_ARITY + 1];
    bool has_champion;
    struct filter_set ranked; /* the set that `champion` is of */
    struct champion champion;
};

void block_create(struct arena *arena, const struct judge *judge, struct block *block);
/* Takes as many pairs as fit, after the `done` that earlier calls took from the same span. Returns their
 * share of the fingerprint. */
uint64_t block_load(struct block *block, const struct span *span, size_t done);

static inline struct pair block_pair(const struct block *block, size_t index)
{
    return (struct pair){{block->inputs ? values_get(block->format, block->inputs, index)
                                        : block->filtered.first_input + index,
                          values_get(block->lane, block->copies[ARG_A], index)},
                         values_get(block->format, block->outputs, index)};
}

/* Most blocks need few of their columns, so each is made when it is first asked for. */
void block_fill(struct block *block, enum block_column column);

static inline const void *block_lanes(struct block *block, enum block_column column)
{
    if (!(block->filled & BIT(column)))
        block_fill(block, column);
    return block->columns[column].lanes;
}

static inline struct filter_range block_range(struct block *block, enum block_column column)
{
    if (!(block->ranged & BIT(column)))
        block_fill(block, column);
    return block->columns[column].range;
}

static inline uint64_t block_value(struct block *block, enum block_column column, size_t index)
{
    return values_get(block->lane, block_lanes(block, column), index) & block->columns[column].keep;
}

/* The pairs that lie in the range, with arbitrary bits past the block's end; NULL where the column's own
 * range rules them out. It lasts until the next call for the column. Passed whole, a range would go through
 * memory, and that stall took a third of a selection's time. */
const struct filter_set *block_select(struct block *block, enum block_column column, uint64_t first,
                                      uint64_t last);
/* Leaves only those in `set`, and says whether there are any. */
bool block_narrow(struct block *block, enum block_column column, uint64_t first, uint64_t last,
                  struct filter_set *set);

/* Whether an output is this one NaN. */
bool block_has_nan(const struct block *block, uint64_t nan);
/* Changes an estimate, within its margin. Only after verdicts and ranks have been taken from it. */
void block_correct_error(struct block *block, size_t index, uint64_t magnitude);

/* The estimates that can't be told from an error of `ulp`, times `scale`. */
struct filter_range estimates_near(const struct format *format, double ulp, double scale);

/* A lane's float, and the way back, rounded to nearest. */
double lane_number(const struct format *lane, uint64_t bits);
uint64_t lane_bits(const struct format *lane, double number);
/* A value as a float of the lane's width. */
uint64_t lane_from(const struct format *format, uint64_t value);
