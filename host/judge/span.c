/* judge_span: estimates settle most pairs, a block at a time, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "judge/statistics_builder.h"
#include "judge/verdict_builder.h"

#include <fenv.h>

/* A second pass, as few spans need it. */
static struct measurement *measure_without_zeros(struct arena *arena, enum op op, const struct screen *screen,
                                                 const struct span *span)
{
    struct measurement *measurement = arena_alloc(arena, 1, sizeof *measurement);
    struct statistics_builder *builder = statistics_builder_create(arena, op, measurement);
    builder->skips_zeros = true;
    struct block block;
    block_create(arena, op, screen, &block);
    for (size_t done = 0; done < span->count; done += block.screened.count) {
        block_load(&block, span, done);
        statistics_builder_add(builder, &block);
    }
    statistics_builder_finish(builder, &block);
    return measurement;
}

static bool judge_blocks(struct arena *arena, const struct judge *judge, const struct span *span,
                         struct measurement *measurement)
{
    const struct screen *screen = judge->screen ? judge->screen : screen_choose(NULL, NULL);
    struct statistics_builder *builder = statistics_builder_create(arena, judge->op, measurement);
    struct verdict_builder *verdicts = arena_alloc(arena, judge->book_count, sizeof *verdicts);
    for (size_t i = 0; i < judge->book_count; i++)
        verdicts[i] = verdict_builder_create(arena, &judge->books[i], &measurement->verdicts[i]);
    bool seen = false;
    struct block block;
    block_create(arena, judge->op, screen, &block);
    for (size_t done = 0; done < span->count; done += block.screened.count) {
        measurement->fingerprint += block_load(&block, span, done);
        seen = seen || (span->watched && block_has_nan(&block, span->watched));
        statistics_builder_add(builder, &block);
        for (size_t i = 0; i < judge->book_count; i++)
            verdict_builder_add(&verdicts[i], &block);
    }
    statistics_builder_finish(builder, &block);
    for (size_t i = 0; i < judge->book_count; i++)
        verdict_builder_finish(&verdicts[i]);
    if (builder->saw_zero)
        measurement->without_zeros = measure_without_zeros(arena, judge->op, screen, span);
    return seen;
}

bool judge_span(struct arena *arena, const struct judge *judge, const struct span *span,
                struct measurement *total)
{
    /* The estimates need this mode, which every IEEE 754 host has. Flushing can't touch them. */
    int rounding = fegetround();
    (void)fesetround(FE_TONEAREST);
    struct arena scratch = {0};
    struct measurement *measurement = judge_measurement(&scratch, judge);
    measurement->begin = span->begin;
    measurement->end = span->begin + span->count;
    bool seen = judge_blocks(&scratch, judge, span, measurement);
    measurement_append(arena, judge->op, total, measurement);
    arena_free(&scratch);
    (void)fesetround(rounding);
    return seen;
}
