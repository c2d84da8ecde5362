#include "judge/zones.h"

#include "contract/allowed.h"
#include "judge/set.h"

#include <math.h>

static double ulps_in_one(const struct format *format)
{
    return 2 * (double)format->smallest_normal;
}

/* An amount of the bound at an input, in the result's ULPs; a relative one, times 2^precision. */
static double tolerance(struct unary unary, const struct bound *bound, double amount, uint64_t input)
{
    struct exact exact = exact_of(unary, input);
    if (bound->kind == BOUND_RELATIVE)
        return amount * ulps_in_one(exact.format);
    int unit = bound_is_in_ulps(bound) ? exact_ulp_exponent(&exact, bound->unit) : 0;
    return ldexp(amount, unit - exact_ulp_exponent(&exact, exact.format));
}

/* Magnitudes of inputs at which a bound meets the ends of the range of results. */
struct edges {
    uint64_t huge;       /* up to it, the result is beyond the unit's last binade */
    uint64_t large;      /* up to it, the bound may reach an overflow */
    uint64_t small;      /* from it on, the bound may reach the denormals */
    uint64_t min_normal; /* above it, the bound surely does */
};

static struct edges edges_of(struct unary unary, const struct bound *bound, double amount)
{
    const struct format *format = op_format(unary.op);
    struct edges edges = {.huge = exact_input_for(unary, bound->unit->max_exponent + 1),
                          .large = exact_input_for(unary, format->max_exponent),
                          .min_normal = exact_input_for(unary, 1 - bound->unit->max_exponent)};
    double steps = 8 * tolerance(unary_of(unary.op, format->one), bound, amount, format->one) + 8;
    uint64_t reach = steps < (double)format->smallest_normal ? (uint64_t)steps : 2 * format->smallest_normal;
    edges.small = function_rises(op_function(unary.op)) || edges.min_normal < reach + format->smallest_normal
                      ? 0
                      : edges.min_normal - reach;
    return edges;
}

static void cut_before(struct zone *zone, const struct format *format, uint64_t magnitude)
{
    uint64_t input = (zone->inputs.first & format->sign) | magnitude;
    if (input > zone->inputs.first && input <= zone->inputs.last)
        zone->inputs.last = input - 1;
}

static void screen_bound(struct zone *zone, const struct rulebook *book)
{
    struct unary unary = book->unary;
    const struct format *format = op_format(unary.op);
    const struct function *function = op_function(unary.op);
    const struct bound *bound = &zone->clause->bound;
    double least = 0;
    double most = 0;
    bound_amount_range(bound, &least, &most);
    struct edges edges = edges_of(unary, bound, most);
    const uint64_t cuts[] = {edges.huge,  edges.huge + 1,   edges.large + 1,
                             edges.small, edges.min_normal, edges.min_normal + 1};
    for (size_t i = 0; i < COUNT_OF(cuts); i++)
        cut_before(zone, format, cuts[i]);

    uint64_t operand = rulebook_operand(book, zone->inputs.first);
    uint64_t magnitude = value_magnitude(format, operand);
    uint64_t sign = unary_sign(unary, operand);
    enum flush flush = zone->clause->rule->flush;
    bool tiny = magnitude > edges.min_normal;
    bool overflows = magnitude <= edges.huge && bound->unit == format;
    zone->doubts_infinity = magnitude <= edges.large && !overflows;
    zone->doubts_zero = flush && magnitude >= edges.small && !tiny;
    zone->checks_sign = tiny && function->takes_numerator;
    if (overflows || (flush && tiny))
        zone->listed[zone->listed_count++] = sign | (tiny ? 0 : format->infinity);
    if (flush == FLUSH_TO_ANY_ZERO && tiny)
        zone->listed[zone->listed_count++] = sign ^ format->sign;

    /* Between the cuts a tolerance only rises or only falls, so its ends tell whether it is constant. Up to
     * the limit here, a zero or a wrong sign is outside it, for any normal result. */
    double ulp = tolerance(unary, bound, most, operand);
    bool relative = bound->kind == BOUND_RELATIVE;
    zone->unscreened = ulp != tolerance(unary, bound, most, zone->inputs.last) ||
                       ulp > ulps_in_one(format) / 16 ||
                       (operand != zone->inputs.first && function->takes_negatives) ||
                       (relative && function->takes_numerator) ||
                       (bound->kind == BOUND_TWO_STEPS &&
                        ulp != tolerance(unary_of(unary.op, format->one), bound, most, format->one));
    zone->column = relative ? COLUMN_RELATIVE : COLUMN_ERROR;
    double scale = relative ? 1 / ulps_in_one(format) : 1;
    /* A first step counts for less where the result's ULP has stopped shrinking. */
    least = tolerance(unary, bound, tiny ? bound->amount : least, operand);
    zone->near.first = estimates_near(format, fmin(least, ulps_in_one(format)), scale).first;
    zone->near.last = estimates_near(format, fmin(ulp, ulps_in_one(format)), scale).last;
    /* A root can lie a quarter ULP above a power of two, with a value not beside it half an ULP below that.
     */
    if (bound->kind == BOUND_FAITHFUL && function->estimate != ESTIMATE_RECIPROCAL)
        zone->near.first = estimates_near(format, 0.75, 1).first;
}

struct zone *zones_of(struct arena *arena, const struct rulebook *book, size_t *count)
{
    const struct format *format = op_format(book->params.op);
    struct zone *zones = NULL;
    *count = 0;
    for (uint64_t first = 0;; first++) {
        struct zone zone = {.inputs.first = first};
        const struct clause *clause = zone.clause = rulebook_find(book, first, &zone.inputs.last);
        if (clause) {
            cut_before(&zone, format, 1);
            cut_before(&zone, format, format->infinity);
            uint64_t vanishing = exact_exists(book->unary, format->one) ? exact_first_vanishing(book->unary)
                                                                        : format->infinity;
            cut_before(&zone, format, vanishing);
            zone.vanishes = value_magnitude(format, first) >= vanishing;
            for (size_t i = 0; i < clause->output_count; i++) {
                zone.listed[zone.listed_count++] = clause_listed(book, clause, i, first);
                zone.lists_normal |= value_is_finite(format, clause->outputs[i].value) &&
                                     value_magnitude(format, clause->outputs[i].value);
            }
            zone.is_real = exact_exists(book->unary, first);
            zone.operand_is_real = exact_exists(book->unary, rulebook_operand(book, first));
            if (clause->bound.kind)
                screen_bound(&zone, book);
            *ARENA_APPEND(arena, zones, *count) = zone;
        }
        first = zone.inputs.last;
        if (first == 2 * format->sign - 1)
            return zones;
    }
}

/* Narrows `suspects` to those that do not surely pass, and adds to `doubts`. False if none is left. */
static bool screen_promise(const struct zone *zone, struct block *block, struct screen_set *suspects,
                           struct screen_set *doubts)
{
    struct screen_set found;
    if (zone->clause->bound.kind) {
        struct screen_range outside = {zone->near.first, UINT64_MAX >> (65 - block->lane->bits)};
        found = (struct screen_set){{0}};
        if (!block_select(block, zone->column, outside, &found) && !zone->checks_sign)
            return false;
        uint64_t other_sign = unary_sign(block->unary, zone->inputs.first) ^ block->format->sign;
        struct screen_set crossed;
        if (zone->checks_sign &&
            block_select(block, COLUMN_OUTPUT,
                         (struct screen_range){other_sign, other_sign | (block->format->sign - 1)}, &crossed))
            set_add(&found, &crossed);
        set_keep(suspects, &found);
        block_select(block, zone->column, zone->near, doubts);
        if (zone->doubts_zero)
            block_add_outputs(block, 0, 0, doubts);
        if (zone->doubts_infinity)
            block_add_outputs(block, block->format->infinity, block->format->infinity, doubts);
    } else if (!zone->listed_count) {
        return false;
    }
    for (size_t i = 0; i < zone->listed_count; i++)
        if (block_select(block, COLUMN_OUTPUT, (struct screen_range){zone->listed[i], zone->listed[i]},
                         &found))
            set_remove(suspects, &found);
    return true;
}

bool zone_passes_all(const struct zone *zone, const struct rulebook *book, struct block *block,
                     const struct screen_set *members)
{
    if (!zone->clause->bound.kind || zone->lists_normal || zone->unscreened || zone->checks_sign ||
        book->params.saturate)
        return false;
    uint64_t largest = block_range(block, zone->column).last;
    return (zone->column == COLUMN_ERROR ? block->screened.largest_finite : largest) < zone->near.first &&
           block_is_regular(block, members);
}

bool zone_failures(const struct zone *zone, const struct rulebook *book, struct block *block,
                   const struct screen_set *members, struct screen_set *failures)
{
    const struct format *format = block->format;
    bool forbids_denormals = zone->clause->rule->denormal_output_fails;
    struct screen_set doubts = {{0}};
    *failures = *members;
    if (zone->unscreened) {
        doubts = *members;
    } else if (!screen_promise(zone, block, failures, &doubts)) {
        if (!forbids_denormals && !book->params.saturate)
            return false;
        *failures = (struct screen_set){{0}};
    }
    if (forbids_denormals)
        block_add_outputs(block, 1, format->smallest_normal - 1, failures);
    if (book->params.saturate) {
        /* An allowed output that the clamp leaves alone is still allowed. Nothing else is known. */
        struct screen_set unclamped = {{0}};
        block_select(block, COLUMN_OUTPUT, (struct screen_range){0, format->one}, &unclamped);
        doubts = *members;
        set_remove(&doubts, &unclamped);
        set_add(failures, &doubts);
        doubts = *failures;
    }
    set_keep(failures, members);
    set_keep(&doubts, failures);
    if (!set_is_empty(&doubts)) {
        SET_FOR_EACH (i, &doubts) {
            struct pair pair = block_pair(block, i);
            if (clause_allows(book, zone->clause, pair.input, pair.output))
                set_flip(failures, i);
        }
    }
    return !set_is_empty(failures);
}
