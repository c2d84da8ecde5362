/* judge_span: estimates settle most pairs, a block at a time, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "judge/statistics_builder.h"
#include "judge/verdict_builder.h"

#include <fenv.h>

struct seen {
    bool watched, zero;
};

/* The judge's verdicts are those of `measurement`. */
static struct seen run_pass(struct arena *arena, const struct judge *judge, const struct span *span,
                            struct measurement *measurement, bool skips_zeros)
{
    struct seen seen = {0};
    struct block block;
    block_create(arena, judge, &block);
    struct statistics_builder *statistics = statistics_builder_create(arena, judge->op, measurement);
    struct sorter sorter = sorter_create(arena, judge, &block);
    sorter.skips_zeros = skips_zeros;
    for (size_t done = 0; done < span->count; done += block.filtered.count) {
        struct normal_pairs normal;
        measurement->fingerprint += block_load(&block, span, done);
        sorter_add(&sorter, &normal);
        verdicts_add_block(arena, &sorter, measurement->verdicts);
        statistics_builder_add(statistics, &block, &normal);
        seen.watched = seen.watched || (span->watched && block_has_nan(&block, span->watched));
        seen.zero |= normal.has_zero;
    }
    sorter_finish(&sorter);
    verdicts_finish(arena, &sorter, measurement->verdicts);
    statistics_builder_finish(statistics, &block);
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
    struct seen seen = run_pass(&scratch, judge, span, measurement, false);
    if (seen.zero) {
        /* A second pass, as few spans need it. */
        measurement->without_zeros = arena_alloc(&scratch, 1, sizeof *measurement);
        run_pass(&scratch, &(struct judge){judge->op, .filter = judge->filter}, span,
                 measurement->without_zeros, true);
    }
    measurement_append(arena, judge->op, total, measurement);
    arena_free(&scratch);
    (void)fesetround(rounding);
    return seen.watched;
}
