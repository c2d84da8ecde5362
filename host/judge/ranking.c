#include "judge/ranking.h"

#include "judge/set.h"
#include "numeric/reference.h"

#include <fenv.h>
#include <math.h>

enum {
    FEW = 48, /* members, for which a loop over them is quicker than a pass over the block */
};

/* The estimate from which it stands in for the exact error. */
static double rough_from(const struct format *format)
{
    return format == &formats[BINARY16] ? INFINITY : format->bits == 64 ? 0x1p32 : 0x1p13;
}

/* The estimates ignore a sign that the function does not take. */
static struct pair in_domain(enum op op, struct pair pair)
{
    return op_function(op)->takes_negatives
               ? pair
               : pair_at(pair, value_magnitude(op_format(op), pair.operands[ARG_X]));
}

static double rank_from_estimate(enum op op, struct pair pair, double estimate)
{
    double rough = rough_from(op_format(op));
    return estimate >= rough ? estimate
                             : fmin(fabs(reference_error(op, in_domain(op, pair)).ulp), nextafter(rough, 0));
}

double error_rank(enum op op, struct pair pair)
{
    const struct format *format = op_format(op);
    const struct format *lane = filter_lane_format(format);
    if (!reference_exists(op, in_domain(op, pair)))
        return 0;
    union {
        uint32_t narrow;
        uint64_t wide;
    } x, y, error, relative;
    values_set(lane, &x, 0, lane_from(format, pair.operands[ARG_X]));
    values_set(lane, &y, 0, lane_from(format, pair.output));
    struct filter_block one = {.format = format,
                               .function = op_function(op),
                               .numerator = pair.operands[ARG_A],
                               .count = 1,
                               .errors = &error,
                               .relatives = &relative};
    int rounding = fegetround();
    (void)fesetround(FE_TONEAREST);
    filter_kernels_for(&filters[filter_count - 1], format)->estimate(&one, &x, &y, false);
    double rank = rank_from_estimate(op, pair, lane_number(lane, one.largest_error));
    (void)fesetround(rounding);
    return rank;
}

/* How far a rank may be from this estimate. */
static double rank_margin(const struct block *block, double estimate)
{
    return estimate >= rough_from(block->format) ? 0 : filter_margin(block->format, estimate);
}

static bool may_exceed(const struct block *block, uint64_t estimate, double rank)
{
    double size = lane_number(block->lane, estimate);
    return size + rank_margin(block, size) > rank;
}

static uint64_t largest_of(const struct block *block, const void *column, const struct filter_set *set)
{
    if (block->kernels->size(set) > FEW)
        return block->kernels->largest(column, block->filtered.count, set);
    uint64_t largest = 0;
    SET_FOR_EACH (i, set) {
        uint64_t size = value_magnitude(block->lane, values_get(block->lane, column, i));
        largest = size > largest ? size : largest;
    }
    return largest;
}

/* Whether the set holds an output that is not finite, in a block that has one. */
static bool has_infinite_error(struct block *block, const struct filter_set *set)
{
    struct filter_set found;
    if (!block_select(block, COLUMN_ERROR,
                      (struct filter_range){block->lane->infinity, block->lane->infinity}, &found))
        return false;
    set_keep(&found, set);
    return !set_is_empty(&found);
}

static struct champion find_champion(struct block *block, const struct filter_set *set, uint64_t largest)
{
    double size = lane_number(block->lane, largest);
    double margin = rank_margin(block, size);
    struct filter_range near = {lane_bits(block->lane, fmax(size - 2 * margin, 0)), largest};
    struct filter_set rivals = {{0}};
    block_select(block, COLUMN_ERROR, near, &rivals);
    set_keep(&rivals, set);
    if (margin == 0)
        return (struct champion){size, set_next(&rivals, 0)};
    struct champion best = {-1, 0};
    SET_FOR_EACH (i, &rivals) {
        double rank = rank_from_estimate(block->op, block_pair(block, i), size);
        if (rank > best.rank)
            best = (struct champion){rank, i};
    }
    return best;
}

bool block_challenge(struct block *block, const struct filter_set *set, struct champion *best)
{
    uint64_t largest = block_range(block, COLUMN_ERROR).last;
    if (best->rank == INFINITY || !may_exceed(block, largest, best->rank) ||
        (!may_exceed(block, block->filtered.largest_finite, best->rank) && !has_infinite_error(block, set)))
        return false;
    if (!block->has_champion || !set_equal(set, &block->ranked)) {
        if (!set_equal(set, &block->all))
            largest = largest_of(block, block->filtered.errors, set);
        if (!may_exceed(block, largest, best->rank))
            return false;
        block->champion = find_champion(block, set, largest);
        block->ranked = *set;
        block->has_champion = true;
    }
    if (block->champion.rank <= best->rank)
        return false;
    *best = block->champion;
    return true;
}

bool block_challenge_relative(struct block *block, const struct filter_set *set, struct champion *best)
{
    if (lane_number(block->lane, block_range(block, COLUMN_RELATIVE).last) <= best->rank)
        return false;
    block_list_relatives(block);
    uint64_t largest = largest_of(block, block->filtered.relatives, set);
    if (lane_number(block->lane, largest) <= best->rank)
        return false;
    struct filter_set equal = {{0}};
    block_select(block, COLUMN_RELATIVE, (struct filter_range){largest, largest}, &equal);
    set_keep(&equal, set);
    *best = (struct champion){lane_number(block->lane, largest), set_next(&equal, 0)};
    return true;
}
