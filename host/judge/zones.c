#include "judge/zones.h"

#include "contract/allowed.h"
#include "judge/set.h"

#include <math.h>

static double ulps_in_one(const struct format *format)
{
    return 2 * (double)format->smallest_normal;
}

/* An amount of the bound at these operands, in the result's ULPs; a relative one, times 2^precision. */
static double tolerance(enum op op, const struct bound *bound, double amount, struct pair pair)
{
    return bound->kind == BOUND_RELATIVE ? amount * ulps_in_one(op_format(op))
                                         : ldexp(amount, bound_unit_exponent(bound, op, pair));
}

static void cut_before(struct zone *zone, const struct format *format, uint64_t magnitude)
{
    uint64_t input = (zone->inputs.first & format->sign) | magnitude;
    if (input > zone->inputs.first && input <= zone->inputs.last)
        zone->inputs.last = input - 1;
}

/* Ends the zone where its results pass 2^exponent, and says whether they reach it. The input at that very
 * place, whose ULP differs from its neighbours', gets a zone of its own. */
static bool cut_at_result(struct zone *zone, enum op op, struct pair first, int exponent)
{
    const struct format *format = op_format(op);
    struct magnitudes reaching = reference_reaching(op, first, exponent);
    uint64_t edge = reaching.first > 1 ? reaching.first : reaching.last;
    if (reaching.first <= reaching.last && (reaching.first > 1 || reaching.last < format->infinity - 1)) {
        cut_before(zone, format, edge);
        cut_before(zone, format, edge + 1);
    }
    return magnitudes_hold(reaching, value_magnitude(format, first.operands[ARG_X]));
}

/* `first` has the zone's first operands, as the rules see them. */
static void filter_bound(struct zone *zone, enum op op, struct pair first)
{
    const struct format *format = op_format(op);
    const struct function *function = op_function(op);
    const struct bound *bound = &zone->clause->bound;
    enum flush flush = zone->clause->rule->flush;
    bool overflows = cut_at_result(zone, op, first, bound->unit->max_exponent + 1) && bound->unit == format;
    bool tiny = !cut_at_result(zone, op, first, 1 - bound->unit->max_exponent);
    zone->sign = reference_sign(op, first);
    zone->doubts_infinity = cut_at_result(zone, op, first, format->max_exponent) && !overflows;
    zone->doubts_zero = flush && !tiny && !cut_at_result(zone, op, first, 2 - bound->unit->max_exponent);
    zone->may_cross_zero = tiny;
    bool stops_at_largest = overflows && bound_truncates(bound, zone->sign);
    zone->lists_normal |= stops_at_largest;
    if (overflows || (flush && tiny))
        zone->listed[zone->listed_count++] = zone->sign | (tiny ? 0 : format->infinity - stops_at_largest);
    if (flush == FLUSH_TO_ANY_ZERO && tiny)
        zone->listed[zone->listed_count++] = zone->sign ^ format->sign;

    /* Between the cuts a tolerance is constant, or follows the result's exponent beyond a range, and then
     * differs at the two ends. Up to the limit here, a zero or a wrong sign is outside it, for any normal
     * result. */
    double most = bound_most(bound);
    double ulp = tolerance(op, bound, most, first);
    uint64_t dropped_sign = zone->inputs.first ^ first.operands[ARG_X];
    bool relative = bound->kind == BOUND_RELATIVE;
    zone->unfiltered = ulp != tolerance(op, bound, most, pair_at(first, zone->inputs.last ^ dropped_sign)) ||
                       ulp > ulps_in_one(format) / 16 || (dropped_sign && function->takes_negatives) ||
                       (relative && !filter_has_relatives(function)) ||
                       (bound->kind == BOUND_TWO_STEPS && ulp != tolerance(op, bound, most, op_ones(op)));
    zone->column = relative ? COLUMN_RELATIVE : COLUMN_ERROR;
    double scale = relative ? 1 / ulps_in_one(format) : 1;
    /* A first step counts for less where the result's ULP has stopped shrinking. */
    double least = tolerance(op, bound, tiny ? bound->amount : bound_least(bound), first);
    zone->near.first = estimates_near(format, fmin(least, ulps_in_one(format)), scale).first;
    zone->near.last = estimates_near(format, fmin(ulp, ulps_in_one(format)), scale).last;
    /* A root can lie a quarter ULP above a power of two, with a value not beside it half an ULP below that.
     */
    if ((bound->kind == BOUND_FAITHFUL || bound_is_directed(bound)) &&
        function->estimate != ESTIMATE_RECIPROCAL)
        zone->near.first = estimates_near(format, 0.75, 1).first;
}

struct zone *zones_of(struct arena *arena, const struct rules *rules, uint64_t numerator, size_t *count)
{
    enum op op = rules->params.op;
    const struct format *format = op_format(op);
    struct zone *zones = NULL;
    struct magnitudes normal = reference_normal_inputs(op, (struct pair){{format->one, numerator}});
    const uint64_t class_starts[] = {
        1, format->smallest_normal, normal.first, normal.last + 1, format->infinity, format->infinity + 1};
    *count = 0;
    for (uint64_t x = 0;; x++) {
        struct zone zone = {.inputs.first = x};
        struct pair first = {{x, numerator}};
        struct pair seen = rules_view(rules, first);
        const struct clause *clause = zone.clause = rules_find(rules, first, &zone.inputs.last);
        if (clause) {
            for (size_t i = 0; i < COUNT_OF(class_starts); i++)
                cut_before(&zone, format, class_starts[i]);
            zone.is_real = reference_exists(op, first);
            zone.operand_is_real = reference_exists(op, seen);
            if (zone.operand_is_real) {
                cut_at_result(&zone, op, seen, -format->max_exponent - (int)format->fraction_bits);
                zone.vanishes = reference_is_rounded(op, pair_with_output(seen, reference_sign(op, seen)));
            }
            for (size_t i = 0; i < clause->output_count; i++) {
                if (value_is_nan(format, clause->outputs[i].value) && !clause->outputs[i].any_nan)
                    zone.doubts_nan = true;
                else
                    zone.listed[zone.listed_count++] = clause_listed(rules, clause, i, first);
                zone.lists_normal |= value_is_finite(format, clause->outputs[i].value) &&
                                     value_magnitude(format, clause->outputs[i].value);
            }
            if (clause->bound.kind)
                filter_bound(&zone, op, seen);
            *ARENA_APPEND(arena, zones, *count) = zone;
        }
        x = zone.inputs.last;
        if (x == 2 * format->sign - 1)
            return zones;
    }
}

/* Under a directed rounding, adds the pairs whose error is not surely on its side of the result. */
static void add_wrong_side(const struct zone *zone, struct block *block, struct filter_set *set)
{
    struct filter_set found;
    if (block_select(block, COLUMN_ERROR, estimates_near(block->format, 0, 1), &found))
        set_add(set, &found);
    uint64_t wrong = bound_truncates(&zone->clause->bound, zone->sign) ? 0 : block->lane->sign;
    block->kernels->select(block->filtered.errors, block->filtered.count, block->lane->sign,
                           (struct filter_range){wrong, wrong}, &found);
    set_keep(&found, &block->all);
    set_add(set, &found);
}

/* Narrows `suspects` to those that do not surely pass, and adds to `doubts`. False if none is left. */
static bool filter_promise(const struct zone *zone, struct block *block, struct filter_set *suspects,
                           struct filter_set *doubts)
{
    struct filter_set found;
    if (zone->clause->bound.kind) {
        struct filter_range outside = {zone->near.first, UINT64_MAX >> (65 - block->lane->bits)};
        bool directed = bound_is_directed(&zone->clause->bound);
        found = (struct filter_set){{0}};
        if (!block_select(block, zone->column, outside, &found) && !zone->may_cross_zero && !directed)
            return false;
        block_select(block, zone->column, zone->near, doubts);
        if (directed) {
            add_wrong_side(zone, block, doubts);
            set_add(&found, doubts);
        }
        uint64_t other_sign = zone->sign ^ block->format->sign;
        struct filter_set crossed;
        if (zone->may_cross_zero && block_select_between(block, COLUMN_OUTPUT, other_sign,
                                                         other_sign | (block->format->sign - 1), &crossed)) {
            set_remove(&crossed, &found);
            set_add(doubts, &crossed);
            set_add(&found, &crossed);
        }
        set_keep(suspects, &found);
        if (zone->doubts_zero)
            block_add_outputs(block, 0, 0, doubts);
        if (zone->doubts_infinity)
            block_add_outputs(block, block->format->infinity, block->format->infinity, doubts);
    } else if (!zone->clause->output_count) {
        return false;
    }
    if (zone->doubts_nan)
        block_add_outputs(block, value_nan(block->format), value_nan(block->format), doubts);
    for (size_t i = 0; i < zone->listed_count; i++)
        if (block_select(block, COLUMN_OUTPUT, (struct filter_range){zone->listed[i], zone->listed[i]},
                         &found))
            set_remove(suspects, &found);
    return true;
}

bool zone_passes_all(const struct zone *zone, const struct rules *rules, struct block *block,
                     const struct filter_set *members)
{
    if (!zone->clause->bound.kind || zone->lists_normal || zone->unfiltered || zone->may_cross_zero ||
        rules->params.saturate || bound_is_directed(&zone->clause->bound))
        return false;
    uint64_t largest = block_range(block, zone->column).last;
    return (zone->column == COLUMN_ERROR ? block->filtered.largest_finite : largest) < zone->near.first &&
           block_is_regular(block, members);
}

bool zone_failures(const struct zone *zone, const struct rules *rules, struct block *block,
                   const struct filter_set *members, struct filter_set *failures)
{
    const struct format *format = block->format;
    bool forbids_denormals = zone->clause->rule->denormal_output_fails;
    struct filter_set doubts = {{0}};
    *failures = *members;
    if (zone->unfiltered) {
        doubts = *members;
    } else if (!filter_promise(zone, block, failures, &doubts)) {
        if (!forbids_denormals && !rules->params.saturate)
            return false;
        *failures = (struct filter_set){{0}};
    }
    if (forbids_denormals)
        block_add_outputs(block, 1, format->smallest_normal - 1, failures);
    if (rules->params.saturate) {
        /* An allowed output that the clamp leaves alone is still allowed. Nothing else is known. */
        struct filter_set unclamped = {{0}};
        block_select(block, COLUMN_OUTPUT, (struct filter_range){0, format->one}, &unclamped);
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
            if (clause_allows(rules, zone->clause, pair))
                set_flip(failures, i);
        }
    }
    return !set_is_empty(failures);
}
