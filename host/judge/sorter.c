#include "judge/sorter.h"

#include "contract/allowed.h"
#include "judge/bound_error.h"
#include "judge/set.h"

enum {
    /* From this many pairs in a block, selecting a zone's pairs is quicker than looking each one up. */
    BUSY = 12,
};

struct shelf {
    struct zone zone;
    struct tally *tallies;
    bool by_pairs;    /* each needs an exact verdict, or an excuse */
    uint8_t *settled; /* the statuses of the first pair */
    uint64_t block;   /* the position of the last block that it had pairs of */
    size_t taken;     /* from that */
};

struct sorter sorter_create(struct arena *arena, const struct judge *judge, struct block *block)
{
    return (struct sorter){arena,
                           {judge, block, arena_alloc(arena, judge->verdict_count, sizeof(struct standing))},
                           .statuses = arena_alloc(arena, judge->verdict_count, 1)};
}

const struct tally *sorter_tallies(const struct sorter *sorter, size_t zone)
{
    return sorter->shelves[zone]->tallies;
}

static uint8_t exact_status(const struct rules *rules, const struct ruling *ruling, struct pair pair)
{
    return !ruling->clause                              ? STATUS_SKIP
           : clause_allows(rules, ruling->clause, pair) ? STATUS_PASS
                                                        : STATUS_FAIL;
}

static void add_shelf(struct sorter *sorter, size_t index)
{
    const struct judge *judge = sorter->tallying.judge;
    struct block *block = sorter->tallying.block;
    struct shelf *shelf = arena_alloc(sorter->arena, 1, sizeof *shelf);
    *ARENA_APPEND(sorter->arena, sorter->shelves, sorter->shelf_count) = shelf;
    shelf->zone = zone_around(sorter->arena, judge, block, index);
    shelf->by_pairs = shelf->zone.in_doubt;
    shelf->settled = arena_alloc(sorter->arena, judge->verdict_count, 1);
    for (size_t i = 0; i < judge->verdict_count; i++) {
        shelf->settled[i] = exact_status(&judge->rules[i], &shelf->zone.rulings[i], block_pair(block, index));
        shelf->by_pairs |= judge->excuse && shelf->settled[i] == STATUS_FAIL;
    }
    if (!shelf->by_pairs)
        shelf->tallies = tally_create(sorter->arena, judge, &shelf->zone, shelf->settled);
}

static struct tally *judge_pair(struct sorter *sorter, struct shelf *shelf, size_t index)
{
    const struct judge *judge = sorter->tallying.judge;
    struct pair pair = block_pair(sorter->tallying.block, index);
    uint64_t position = sorter->tallying.block->position + index;
    for (size_t i = 0; i < judge->verdict_count; i++) {
        const struct ruling *ruling = &shelf->zone.rulings[i];
        const struct rules *rules = &judge->rules[i];
        uint8_t status = ruling->in_doubt ? exact_status(rules, ruling, pair) : shelf->settled[i];
        if (status == STATUS_FAIL && judge->excuse &&
            judge->excuse(judge->excuse_context, rules, i, position))
            status = STATUS_SKIP;
        sorter->statuses[i] = status;
        if (ruling->unfiltered && status != STATUS_SKIP) {
            struct bound_error error = bound_error_of(rules, pair);
            standing_offer(&sorter->tallying.standings[i], judge->op, &error, position);
        }
    }
    struct tally **tally = &shelf->tallies;
    while (*tally && memcmp((*tally)->statuses, sorter->statuses, judge->verdict_count) != 0)
        tally = &(*tally)->next;
    if (!*tally)
        *tally = tally_create(sorter->arena, judge, &shelf->zone, sorter->statuses);
    return *tally;
}

static void swap_shelves(struct sorter *sorter, size_t a, size_t b)
{
    struct shelf *shelf = sorter->shelves[a];
    sorter->shelves[a] = sorter->shelves[b];
    sorter->shelves[b] = shelf;
}

/* Counts pairs that a zone has taken, and says whether they are measured. */
static bool count_normal(const struct sorter *sorter, const struct zone *zone, size_t count,
                         struct normal_pairs *normal)
{
    bool measured = zone->is_normal && zone->is_finite && !(zone->is_zero && sorter->skips_zeros);
    normal->measured_count += measured ? count : 0;
    normal->nonfinite_count += zone->is_normal && !zone->is_finite ? count : 0;
    normal->has_zero |= zone->is_normal && zone->is_zero;
    return measured;
}

/* Takes the zone's pairs out of `left`, and returns how many they are. */
static size_t take_all(struct sorter *sorter, struct shelf *shelf, struct filter_set *left,
                       struct normal_pairs *normal)
{
    struct block *block = sorter->tallying.block;
    struct filter_set members = *left;
    if (!zone_narrow(&shelf->zone, block, &members))
        return 0;
    size_t count = block->kernels->size(&members);
    tally_add_set(shelf->tallies, &sorter->tallying, &members, count);
    if (count_normal(sorter, &shelf->zone, count, normal))
        set_add(&normal->measured, &members);
    set_remove(left, &members);
    return count;
}

/* No busy zone has the pair. Zones that are found more often move forward. */
static size_t find_shelf(struct sorter *sorter, size_t index)
{
    struct block *block = sorter->tallying.block;
    uint64_t x = block_value(block, COLUMN_INPUT, index);
    uint64_t y = block_value(block, COLUMN_OUTPUT, index);
    size_t at = sorter->busy_count;
    while (at < sorter->shelf_count && !zone_holds(&sorter->shelves[at]->zone, block, index, x, y))
        at++;
    if (at == sorter->shelf_count)
        add_shelf(sorter, index);
    if (at == sorter->busy_count)
        return at;
    swap_shelves(sorter, at - 1, at);
    return at - 1;
}

static void take_one(struct sorter *sorter, size_t index, struct filter_set *left,
                     struct normal_pairs *normal)
{
    uint64_t position = sorter->tallying.block->position;
    size_t at = find_shelf(sorter, index);
    struct shelf *shelf = sorter->shelves[at];
    tally_add_pair(shelf->by_pairs ? judge_pair(sorter, shelf, index) : shelf->tallies, &sorter->tallying,
                   index);
    if (count_normal(sorter, &shelf->zone, 1, normal))
        set_flip(&normal->measured, index);
    set_flip(left, index);
    shelf->taken = shelf->block == position ? shelf->taken + 1 : 1;
    shelf->block = position;
    if (shelf->taken == BUSY && !shelf->by_pairs) {
        swap_shelves(sorter, at, sorter->busy_count++);
        take_all(sorter, shelf, left, normal);
    }
}

void sorter_add(struct sorter *sorter, struct normal_pairs *normal)
{
    struct block *block = sorter->tallying.block;
    *normal = (struct normal_pairs){0};
    if (sorter->busy_count == 1 && zone_holds_block(&sorter->shelves[0]->zone, block)) {
        tally_add_set(sorter->shelves[0]->tallies, &sorter->tallying, &block->all, block->filtered.count);
        if (count_normal(sorter, &sorter->shelves[0]->zone, block->filtered.count, normal))
            normal->measured = block->all;
        return;
    }
    struct filter_set left = block->all;
    for (size_t i = sorter->busy_count; i--;)
        if (take_all(sorter, sorter->shelves[i], &left, normal) < BUSY / 2)
            swap_shelves(sorter, i, --sorter->busy_count);
    const struct filter_set rest = left;
    SET_FOR_EACH (i, &rest)
        if (set_has(&left, i))
            take_one(sorter, i, &left, normal);
}
