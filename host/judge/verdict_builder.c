#include "judge/verdict_builder.h"

#include "contract/allowed.h"
#include "judge/bound_error.h"
#include "judge/failure_log.h"
#include "judge/ranking.h"
#include "judge/set.h"

#include <math.h>
#include <stdlib.h>

struct placed_pair {
    struct pair pair;
    uint64_t position;
};

/* All of a zone's pairs that can end up in the verdict. */
struct zone_score {
    struct extent extent;
    struct placed_pair first[FAILURES_FIRST_KEPT], worst;
    struct champion champion;
    /* Of the pairs that its bound decided: */
    struct placed_pair nearest_bound;
    struct champion nearest_champion;
    struct bound_error exact_worst; /* in place of that, where the zone is unfiltered */
};

struct verdict_builder verdict_builder_create(struct arena *arena, struct arena *scratch,
                                              const struct judge *judge, size_t index, uint64_t numerator,
                                              struct verdict *verdict)
{
    struct verdict_builder builder = {arena, judge, index, &judge->rules[index], verdict};
    builder.zones = zones_of(scratch, builder.rules, numerator, &builder.zone_count);
    builder.scores = arena_alloc(scratch, builder.zone_count, sizeof *builder.scores);
    for (size_t i = 0; i < builder.zone_count; i++)
        builder.scores[i].nearest_champion.rank = -1;
    return builder;
}

static struct placed_pair place(const struct block *block, size_t index)
{
    return (struct placed_pair){block_pair(block, index), block->position + index};
}

static void cover_failures(struct extent *extent, struct block *block, const struct filter_set *failures)
{
    uint64_t first = block_pair(block, set_next(failures, 0)).operands[ARG_X];
    uint64_t last = block_pair(block, set_end(failures) - 1).operands[ARG_X];
    /* Consecutive inputs of one binade lie between their ends. */
    if (!block->inputs && (first ^ last) < block->format->smallest_normal) {
        extent_cover(extent, block->format, first);
        extent_cover(extent, block->format, last);
        return;
    }
    /* Scattered ones soon lie within what is known, and a zone has one sign. */
    struct filter_set outside = *failures;
    if (extent->signs && block->kernels->size(failures) > FILTER_STEP) {
        struct filter_set inside[2] = {0};
        block_list_inputs(block);
        block->kernels->select(block->filtered.inputs, block->filtered.count, block->format->sign - 1,
                               (struct filter_range){extent->lowest, extent->highest}, &inside[0]);
        block->kernels->select(
            block->filtered.inputs, block->filtered.count, block->format->smallest_normal - 1,
            (struct filter_range){extent->lowest_fraction, extent->highest_fraction}, &inside[1]);
        set_keep(&inside[0], &inside[1]);
        set_remove(&outside, &inside[0]);
    }
    SET_FOR_EACH (i, &outside)
        extent_cover(extent, block->format, block_pair(block, i).operands[ARG_X]);
}

static void score_failures(struct zone_score *score, const struct zone *zone, struct block *block,
                           const struct filter_set *failures)
{
    if (!score->extent.failed) {
        score->worst = place(block, set_next(failures, 0));
        score->extent =
            extent_start(zone->clause->rule->name, operand_class_of(block->op, score->worst.pair));
    }
    for (uint64_t kept = score->extent.failed, i = 0;
         kept < FAILURES_FIRST_KEPT && (i = set_next(failures, (size_t)i)) < FILTER_BLOCK; i++)
        score->first[kept++] = place(block, (size_t)i);
    score->extent.failed += block->kernels->size(failures);
    cover_failures(&score->extent, block, failures);
    if (zone->is_real && block_challenge(block, failures, &score->champion))
        score->worst = place(block, score->champion.index);
}

static void score_errors(struct verdict_builder *builder, size_t index, struct block *block,
                         const struct filter_set *set)
{
    const struct zone *zone = &builder->zones[index];
    struct zone_score *score = &builder->scores[index];
    if (!zone->unfiltered) {
        if ((zone->column == COLUMN_RELATIVE ? block_challenge_relative
                                             : block_challenge)(block, set, &score->nearest_champion))
            score->nearest_bound = place(block, score->nearest_champion.index);
        return;
    }
    SET_FOR_EACH (i, set) {
        struct bound_error error = bound_error_of(builder->rules, block_pair(block, i));
        if (bound_error_compare(block->op, &error, &score->exact_worst) > 0) {
            score->exact_worst = error;
            score->nearest_bound = place(block, i);
        }
    }
}

/* Counts the zeros that pass, and looks for the worst of the pairs that are left to the zone's bound. */
static void score_passes(struct verdict_builder *builder, size_t index, struct block *block,
                         struct filter_set members, const struct filter_set *failures)
{
    const struct zone *zone = &builder->zones[index];
    if (builder->rules->params.saturate || !zone->operand_is_real)
        return;
    struct filter_set apart = {{0}};
    block_add_outputs(block, 0, 0, &apart);
    set_keep(&apart, &members);
    if (failures)
        set_remove(&apart, failures);
    builder->verdict->flushed += zone->vanishes ? 0 : block->kernels->size(&apart);
    if (!zone->clause->bound.kind)
        return;
    block_add_outputs(block, block->format->infinity, value_nan(block->format), &apart);
    struct filter_set listed;
    for (size_t i = 0; zone->lists_normal && i < zone->listed_count; i++)
        if (block_select(block, COLUMN_OUTPUT, (struct filter_range){zone->listed[i], zone->listed[i]},
                         &listed))
            set_add(&apart, &listed);
    set_remove(&members, &apart);
    if (!set_is_empty(&members))
        score_errors(builder, index, block, &members);
}

static void add_runs(struct verdict_builder *builder, const struct block *block,
                     const struct filter_set *failures)
{
    struct filter_set after = set_followers(failures);
    struct filter_set starts = *failures;
    set_remove(&starts, &after);
    set_remove(&after, failures);
    struct failing_run runs[RUNS_KEPT];
    struct verdict piece = {.failed = block->kernels->size(failures),
                            .runs = runs,
                            .total_runs = block->kernels->size(&starts),
                            .failures_end = block->position + set_end(failures)};
    /* Once the list is full, only a first run matters, as it may carry on the last. */
    size_t wanted = builder->verdict->run_count < RUNS_KEPT ? RUNS_KEPT : 1;
    for (size_t end = 0; piece.run_count < wanted && piece.run_count < piece.total_runs;) {
        size_t start = set_next(&starts, end);
        end = set_next(&after, start);
        runs[piece.run_count++] = (struct failing_run){block->position + start, end - start,
                                                       block_pair(block, start).operands[ARG_X],
                                                       block_pair(block, end - 1).operands[ARG_X]};
    }
    verdict_append(builder->arena, block->op, builder->verdict, &piece);
}

/* Takes the failures that the judge excuses out of both sets. Returns whether any is left. */
static bool drop_excused(struct verdict_builder *builder, const struct block *block,
                         struct filter_set *members, struct filter_set *failures)
{
    const struct judge *judge = builder->judge;
    SET_FOR_EACH (i, failures) {
        if (judge->excuse(judge->excuse_context, builder->rules, builder->index, block->position + i)) {
            set_flip(members, i);
            set_flip(failures, i);
            builder->verdict->judged--;
        }
    }
    return !set_is_empty(failures);
}

void verdict_builder_add(struct verdict_builder *builder, struct block *block)
{
    struct filter_range inputs = block_range(block, COLUMN_INPUT);
    const struct zone *zones = builder->zones;
    if (builder->cursor && zones[builder->cursor - 1].inputs.last >= inputs.first)
        builder->cursor = 0;
    while (builder->cursor < builder->zone_count && zones[builder->cursor].inputs.last < inputs.first)
        builder->cursor++;
    struct filter_set all_failures;
    bool failed = false;
    for (size_t i = builder->cursor; i < builder->zone_count && zones[i].inputs.first <= inputs.last; i++) {
        struct filter_set members;
        struct filter_set failures;
        bool whole = zones[i].inputs.first <= inputs.first && zones[i].inputs.last >= inputs.last;
        if (whole && zone_passes_all(&zones[i], builder->rules, block, &block->all)) {
            builder->verdict->judged += block->filtered.count;
            score_errors(builder, i, block, &block->all);
            return;
        }
        if (!block_select(block, COLUMN_INPUT, zones[i].inputs, &members))
            continue;
        builder->verdict->judged += block->kernels->size(&members);
        if (!whole && zone_passes_all(&zones[i], builder->rules, block, &members)) {
            score_errors(builder, i, block, &members);
            continue;
        }
        bool fails = zone_failures(&zones[i], builder->rules, block, &members, &failures);
        if (fails && builder->judge->excuse)
            fails = drop_excused(builder, block, &members, &failures);
        score_passes(builder, i, block, members, fails ? &failures : NULL);
        if (!fails)
            continue;
        score_failures(&builder->scores[i], &zones[i], block, &failures);
        if (failed)
            set_add(&failures, &all_failures);
        all_failures = failures;
        failed = true;
    }
    if (!failed)
        return;
    add_runs(builder, block, &all_failures);
    if (failure_log_has_room(builder->judge, builder->index)) {
        SET_FOR_EACH (i, &all_failures)
            failure_log_add(builder->judge, builder->index,
                            (struct failure_row){block_pair(block, i), block->position + i});
    }
}

static int compare_positions(const void *a, const void *b)
{
    uint64_t first = ((const struct failure *)a)->position;
    uint64_t second = ((const struct failure *)b)->position;
    return (first > second) - (first < second);
}

static void add_sample(struct arena *arena, struct verdict *piece, const char *rule,
                       struct placed_pair placed)
{
    *ARENA_APPEND(arena, piece->failures, piece->failure_count) =
        (struct failure){placed.pair, placed.position, rule};
}

static struct bound_error find_worst(const struct verdict_builder *builder)
{
    struct bound_error worst = {0};
    uint64_t position = 0;
    for (size_t i = 0; i < builder->zone_count; i++) {
        const struct zone_score *score = &builder->scores[i];
        struct bound_error error = score->exact_worst;
        if (score->nearest_champion.rank >= 0) {
            error = bound_error_of(builder->rules, score->nearest_bound.pair);
            if (builder->zones[i].column == COLUMN_RELATIVE)
                error.share = fmin(score->nearest_champion.rank / error.bound, 1e300);
        }
        int order = bound_error_compare(builder->rules->params.op, &error, &worst);
        if (order > 0 || (order == 0 && score->nearest_bound.position < position)) {
            worst = error;
            position = score->nearest_bound.position;
        }
    }
    return worst;
}

void verdict_builder_finish(struct verdict_builder *builder)
{
    struct bound_error worst = find_worst(builder);
    if (bound_error_compare(builder->rules->params.op, &worst, &builder->verdict->worst) > 0)
        builder->verdict->worst = worst;
    struct verdict piece = {0};
    for (size_t i = 0; i < builder->zone_count; i++) {
        const struct zone_score *score = &builder->scores[i];
        struct extent extent = score->extent;
        if (!extent.failed)
            continue;
        const char *rule = extent.rule;
        extent.worst = score->worst.pair;
        extent.position = score->worst.position;
        *ARENA_APPEND(builder->arena, piece.extents, piece.extent_count) = extent;
        *ARENA_APPEND(builder->arena, piece.rules, piece.rule_count) =
            (struct rule_count){rule, extent.failed};
        for (size_t j = 0; j < extent.failed && j < FAILURES_FIRST_KEPT; j++)
            add_sample(builder->arena, &piece, rule, score->first[j]);
        if (extent.failed > FAILURES_FIRST_KEPT &&
            score->worst.position > score->first[FAILURES_FIRST_KEPT - 1].position)
            add_sample(builder->arena, &piece, rule, score->worst);
    }
    if (!piece.failure_count)
        return;
    qsort(piece.failures, piece.failure_count, sizeof *piece.failures, compare_positions);
    verdict_append(builder->arena, builder->rules->params.op, builder->verdict, &piece);
}

void verdict_add_pair(struct arena *arena, const struct judge *judge, size_t index, struct verdict *verdict,
                      struct pair pair, uint64_t position)
{
    const struct rules *rules = &judge->rules[index];
    const struct clause *clause = rules_find(rules, pair, NULL);
    bool fails = clause && !clause_allows(rules, clause, pair);
    if (!clause || (fails && judge->excuse && judge->excuse(judge->excuse_context, rules, index, position)))
        return;
    verdict->judged++;
    bound_error_note(rules, pair, verdict);
    struct failure failure = (struct failure){pair, position, clause->rule->name};
    if (!fails)
        return;
    verdict_add_failure(arena, rules->params.op, verdict, &failure);
    failure_log_add(judge, index, (struct failure_row){pair, position});
}
