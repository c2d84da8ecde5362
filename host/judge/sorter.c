#include "judge/sorter.h"

#include "contract/allowed.h"
#include "judge/bound_error.h"
#include "judge/set.h"

enum {
    /* From this many pairs in a block, selecting a zone's pairs is quicker than looking each one up. */
    BUSY = 12,
    HINTS = 512,
    EDGE_SHARE = 32, /* of a binade */
};

struct shelf {
    struct zone zone;
    struct tally *tallies;
    bool is_twin;     /* of a busy one */
    size_t place;     /* among the shelves */
    bool by_pairs;    /* each needs an exact verdict, or an excuse */
    uint64_t first;   /* the position of its first pair */
    uint8_t *settled; /* and its statuses, before any excuse */
    uint64_t block;   /* the position of the last block that it had pairs of */
    size_t taken;     /* from that */
};

struct sorter sorter_create(struct arena *arena, const struct judge *judge, struct block *block)
{
    return (struct sorter){arena,
                           {judge, block, arena_alloc(arena, judge->verdict_count, sizeof(struct standing))},
                           .hints = arena_alloc(arena, HINTS, sizeof(struct shelf *)),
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

static bool is_excused(const struct judge *judge, size_t index, uint8_t status, uint64_t position,
                       uint64_t count)
{
    return status == STATUS_FAIL && judge->excuse &&
           judge->excuse(judge->excuse_context, &judge->rules[index], index, position, count);
}

static void add_shelf(struct sorter *sorter, size_t index)
{
    const struct judge *judge = sorter->tallying.judge;
    struct block *block = sorter->tallying.block;
    struct shelf *shelf = arena_alloc(sorter->arena, 1, sizeof *shelf);
    shelf->place = sorter->shelf_count;
    sorter->shelves = arena_grow(sorter->arena, sorter->shelves, sorter->shelf_count, sizeof(struct shelf *));
    sorter->shelves[sorter->shelf_count++] = shelf;
    shelf->zone = zone_around(sorter->arena, judge, block, index);
    shelf->by_pairs = shelf->zone.in_doubt;
    shelf->settled = arena_alloc(sorter->arena, judge->verdict_count, 1);
    shelf->first = block->position + index;
    struct pair pair = block_pair(block, index);
    for (size_t i = 0; i < judge->verdict_count; i++) {
        shelf->settled[i] = exact_status(&judge->rules[i], &shelf->zone.rulings[i], pair);
        shelf->by_pairs |=
            judge->excuse && shelf->settled[i] == STATUS_FAIL &&
            !(judge->shares_excuse && judge->shares_excuse(judge->excuse_context, &judge->rules[i], pair));
    }
    if (shelf->by_pairs)
        return;
    for (size_t i = 0; i < judge->verdict_count; i++)
        sorter->statuses[i] =
            is_excused(judge, i, shelf->settled[i], shelf->first, 0) ? STATUS_SKIP : shelf->settled[i];
    shelf->tallies = tally_create(sorter->arena, judge, &shelf->zone, sorter->statuses);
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
        if (is_excused(judge, i, status, position, 1))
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
    sorter->shelves[a]->place = a;
    shelf->place = b;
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

/* Of scattered inputs, the few near a wide zone's ends are left to a twin, which takes them one by one. The
 * rest then soon lie within what is known of the zone's failures, and need no more looking at. */
static struct filter_range inner_inputs(const struct shelf *shelf, struct block *block)
{
    struct filter_range own = shelf->zone.ranges[COLUMN_INPUT];
    struct filter_range all = block_range(block, COLUMN_INPUT);
    uint64_t binade = block->format->smallest_normal;
    if (shelf->is_twin || own.last - own.first < binade || all.last - all.first < binade)
        return own;
    struct filter_range inner = {own.first + binade / EDGE_SHARE, own.last - binade / EDGE_SHARE};
    const struct extent *known = &shelf->tallies->extent;
    return !shelf->tallies->failing_count || (known->lowest <= value_magnitude(block->format, inner.first) &&
                                              known->highest >= value_magnitude(block->format, inner.last))
               ? inner
               : own;
}

/* Takes the zone's pairs out of `left`, and returns how many they are. */
static size_t take_all(struct sorter *sorter, struct shelf *shelf, struct filter_set *left,
                       struct normal_pairs *normal)
{
    struct block *block = sorter->tallying.block;
    struct filter_set set;
    struct members members = {&set, .inputs = inner_inputs(shelf, block)};
    members.count = zone_select(&shelf->zone, block, members.inputs, left, &set);
    if (!members.count)
        return 0;
    tally_add_set(shelf->tallies, &sorter->tallying, &members);
    if (count_normal(sorter, &shelf->zone, members.count, normal))
        set_add(&normal->measured, &set);
    set_remove(left, &set);
    return members.count;
}

/* Tries the zone of the last pair with this sign and exponent, and then all that are not busy. */
static struct shelf *find_shelf(struct sorter *sorter, size_t index)
{
    struct block *block = sorter->tallying.block;
    uint64_t x = block_value(block, COLUMN_INPUT, index);
    uint64_t y = block_value(block, COLUMN_OUTPUT, index);
    struct shelf **hint = &sorter->hints[(x >> block->format->fraction_bits) % HINTS];
    if (*hint && (*hint)->place >= sorter->busy_count && zone_holds(&(*hint)->zone, block, index, x, y))
        return *hint;
    size_t at = sorter->busy_count;
    while (at < sorter->shelf_count && !zone_holds(&sorter->shelves[at]->zone, block, index, x, y))
        at++;
    if (at == sorter->shelf_count) {
        add_shelf(sorter, index);
        for (size_t i = 0; i < sorter->busy_count; i++)
            sorter->shelves[at]->is_twin |= zone_holds(&sorter->shelves[i]->zone, block, index, x, y);
    }
    *hint = sorter->shelves[at];
    if (at > sorter->busy_count) /* those that are found more often move forward */
        swap_shelves(sorter, at - 1, at);
    return *hint;
}

static void take_one(struct sorter *sorter, size_t index, struct filter_set *left,
                     struct normal_pairs *normal)
{
    uint64_t position = sorter->tallying.block->position;
    struct shelf *shelf = find_shelf(sorter, index);
    tally_add_pair(shelf->by_pairs ? judge_pair(sorter, shelf, index) : shelf->tallies, &sorter->tallying,
                   index);
    if (count_normal(sorter, &shelf->zone, 1, normal))
        set_flip(&normal->measured, index);
    set_flip(left, index);
    shelf->taken = shelf->block == position ? shelf->taken + 1 : 1;
    shelf->block = position;
    if (shelf->taken == BUSY && !shelf->by_pairs) {
        swap_shelves(sorter, shelf->place, sorter->busy_count++);
        take_all(sorter, shelf, left, normal);
    }
}

void sorter_add(struct sorter *sorter, struct normal_pairs *normal)
{
    struct block *block = sorter->tallying.block;
    *normal = (struct normal_pairs){0};
    if (sorter->busy_count == 1 && zone_holds_block(&sorter->shelves[0]->zone, block)) {
        tally_add_set(
            sorter->shelves[0]->tallies, &sorter->tallying,
            &(struct members){&block->all, block->filtered.count, block_range(block, COLUMN_INPUT)});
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

void sorter_finish(const struct sorter *sorter)
{
    const struct judge *judge = sorter->tallying.judge;
    for (size_t zone = 0; zone < sorter->shelf_count; zone++) {
        const struct shelf *shelf = sorter->shelves[zone];
        for (size_t i = 0; !shelf->by_pairs && i < judge->verdict_count; i++)
            is_excused(judge, i, shelf->settled[i], shelf->first, shelf->tallies->count);
    }
}
