/* judge_span: estimates settle most pairs, a block at a time, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "judge/gauge.h"
#include "judge/scorer.h"

#include <fenv.h>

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
