/* One block of a span, filtered, and the questions that statistics and verdicts ask of it. */
#pragma once

#include "judge/judge.h"
#include "numeric/filter.h"

enum block_column {
    COLUMN_INPUT,
    COLUMN_OUTPUT, /* NaNs made alike */
    COLUMN_ERROR,  /* by magnitude, like the next */
    COLUMN_RELATIVE,
};

/* The pair with the highest error_rank, and the first of those. */
struct champion {
    double rank;
    size_t index;
};

struct block {
    enum op op;
    const struct format *format, *lane;
    const struct filter_kernels *kernels, *chosen; /* for this block, and for all but the shortest */
    struct filter_block filtered;
    uint64_t position;            /* of its first pair */
    const void *inputs, *outputs; /* as they were given, so `inputs` may be NULL */
    struct filter_set all;
    bool clear_of_edges; /* its inputs are scattered, and none is near a power of two */
    bool steady;         /* it took the single pass */
    struct filter_steady pass;

    void *widened[2], *copies[2];
    bool estimated;
    bool has_relatives, has_champion, has_regular;
    struct filter_set regular;    /* the pairs whose output is normal */
    struct selection *selections; /* answers that several verdicts may ask for */
    struct filter_set ranked;     /* the set that `champion` is of */
    struct champion champion;
};

void block_create(struct arena *arena, enum op op, const struct filter *filter, struct block *block);
/* Takes as many pairs as fit, after the `done` that earlier calls took, from a span with one numerator.
 * Returns their share of the fingerprint. */
uint64_t block_load(struct block *block, const struct span *span, size_t done);

static inline struct pair block_pair(const struct block *block, size_t index)
{
    return (struct pair){{block->inputs ? values_get(block->format, block->inputs, index)
                                        : block->filtered.first_input + index,
                          block->filtered.numerator},
                         values_get(block->format, block->outputs, index)};
}

/* Makes `filtered.inputs` readable. */
void block_list_inputs(struct block *block);
/* The same for `filtered.relatives`, which a steady pass leaves out. */
void block_list_relatives(struct block *block);
/* Whether an output is this one NaN. */
bool block_has_nan(const struct block *block, uint64_t nan);

/* A range that holds all of the column. Errors are estimated when they are first asked for. */
struct filter_range block_range(struct block *block, enum block_column column);
/* The pairs that lie in the range. False, with `set` left as it was, if there are none. */
bool block_select_between(struct block *block, enum block_column column, uint64_t first, uint64_t last,
                          struct filter_set *set);

/* Passed whole, a range goes through memory, and that stall took a third of a selection's time. */
static inline bool block_select(struct block *block, enum block_column column, struct filter_range range,
                                struct filter_set *set)
{
    return block_select_between(block, column, range.first, range.last, set);
}

/* Changes an estimate, within its margin. Only before any verdict has looked at it. */
void block_correct_error(struct block *block, size_t index, uint64_t magnitude);
/* Whether every member has a normal output. */
bool block_is_regular(struct block *block, const struct filter_set *set);
/* Adds to `set` the pairs whose output has a magnitude from `first` to `last`. */
void block_add_outputs(struct block *block, uint64_t first, uint64_t last, struct filter_set *set);

/* The estimates that can't be told from an error of `ulp`, times `scale`. */
struct filter_range estimates_near(const struct format *format, double ulp, double scale);

/* A lane's float, and the way back, rounded to nearest. */
double lane_number(const struct format *lane, uint64_t bits);
uint64_t lane_bits(const struct format *lane, double number);
/* A value as a float of the lane's width. */
uint64_t lane_from(const struct format *format, uint64_t value);
