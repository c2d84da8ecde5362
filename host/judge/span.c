/* judge_span: estimates settle most pairs, a block at a time, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "judge/gauge.h"
#include "judge/scorer.h"

#include <fenv.h>

/* A second pass, as few spans need it. */
static struct measurement *measure_without_zeros(struct arena *arena, enum op op, const struct screen *screen,
                                                 const struct span *span)
{
    struct measurement *measurement = arena_alloc(arena, 1, sizeof *measurement);
    struct gauge *gauge = gauge_create(arena, op, measurement);
    gauge->skips_zeros = true;
    struct block block;
    block_create(arena, op, screen, &block);
    for (size_t done = 0; done < span->count; done += block.screened.count) {
        block_load(&block, span, done);
        gauge_add(gauge, &block);
    }
    gauge_finish(gauge, &block);
    return measurement;
}

static bool judge_blocks(struct arena *arena, const struct judge *judge, const struct span *span,
                         struct measurement *measurement)
{
    const struct screen *screen = judge->screen ? judge->screen : screen_choose(NULL, NULL);
    struct gauge *gauge = gauge_create(arena, judge->op, measurement);
    struct scorer *scorers = arena_alloc(arena, judge->book_count, sizeof *scorers);
    for (size_t i = 0; i < judge->book_count; i++)
        scorers[i] = scorer_create(arena, &judge->books[i], &measurement->verdicts[i]);
    bool seen = false;
    struct block block;
    block_create(arena, judge->op, screen, &block);
    for (size_t done = 0; done < span->count; done += block.screened.count) {
        measurement->fingerprint += block_load(&block, span, done);
        seen = seen || (span->watched && block_has_nan(&block, span->watched));
        gauge_add(gauge, &block);
        for (size_t i = 0; i < judge->book_count; i++)
            scorer_add(&scorers[i], &block);
    }
    gauge_finish(gauge, &block);
    for (size_t i = 0; i < judge->book_count; i++)
        scorer_finish(&scorers[i]);
    if (gauge->saw_zero)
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
