/* judge_span: estimates settle most pairs, a block at a time, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "judge/statistics_builder.h"
#include "judge/verdict_builder.h"

#include <fenv.h>

enum {
    /* With fewer pairs of one numerator, cutting the rules into zones costs more than it saves. */
    SHORTEST_FILTERED = 32,
};

/* The pairs from `done` on that share a numerator. */
static struct span next_part(const struct format *format, const struct span *span, size_t done)
{
    if (!span->numerators)
        return *span;
    size_t offset = done * format_bytes(format);
    struct span part = {.begin = span->begin + done,
                        .inputs = (const char *)span->inputs + offset,
                        .outputs = (const char *)span->outputs + offset,
                        .watched = span->watched,
                        .numerator = values_get(format, span->numerators, done)};
    while (done + part.count < span->count &&
           values_get(format, span->numerators, done + part.count) == part.numerator)
        part.count++;
    return part;
}

struct pass {
    struct arena *arena;
    const struct judge *judge;
    struct measurement *measurement;
    struct statistics_builder *statistics;
    struct block block;
    bool saw_watched;
};

/* Returns how many pairs the block took. */
static size_t measure_block(struct pass *pass, const struct span *part, size_t done)
{
    struct block *block = &pass->block;
    pass->measurement->fingerprint += block_load(block, part, done);
    pass->saw_watched = pass->saw_watched || (part->watched && block_has_nan(block, part->watched));
    statistics_builder_add(pass->statistics, block);
    return block->filtered.count;
}

static void judge_by_filters(struct pass *pass, const struct span *part)
{
    struct arena scratch = {0};
    size_t count = pass->measurement->verdict_count;
    struct verdict_builder *builders = arena_alloc(&scratch, count, sizeof *builders);
    for (size_t i = 0; i < count; i++)
        builders[i] = verdict_builder_create(pass->arena, &scratch, pass->judge, i, part->numerator,
                                             &pass->measurement->verdicts[i]);
    for (size_t done = 0; done < part->count;) {
        done += measure_block(pass, part, done);
        for (size_t i = 0; i < count; i++)
            verdict_builder_add(&builders[i], &pass->block);
    }
    for (size_t i = 0; i < count; i++)
        verdict_builder_finish(&builders[i]);
    arena_free(&scratch);
}

static void judge_by_pairs(struct pass *pass, const struct span *part)
{
    _Static_assert((int)SHORTEST_FILTERED <= (int)FILTER_STEP, "such a part fits in one block");
    measure_block(pass, part, 0);
    for (size_t i = 0; i < pass->measurement->verdict_count; i++)
        for (size_t j = 0; j < part->count; j++)
            verdict_add_pair(pass->arena, pass->judge, i, &pass->measurement->verdicts[i],
                             block_pair(&pass->block, j), part->begin + j);
}

static struct pass run_pass(struct arena *arena, const struct judge *judge, const struct span *span,
                            struct measurement *measurement, bool skips_zeros)
{
    struct pass pass = {arena, judge, measurement, statistics_builder_create(arena, judge->op, measurement)};
    pass.statistics->skips_zeros = skips_zeros;
    block_create(arena, judge->op, judge->filter ? judge->filter : filter_choose(NULL, NULL), &pass.block);
    for (size_t done = 0; done < span->count;) {
        struct span part = next_part(pass.block.format, span, done);
        if (span->numerators && part.count < SHORTEST_FILTERED)
            judge_by_pairs(&pass, &part);
        else
            judge_by_filters(&pass, &part);
        done += part.count;
    }
    statistics_builder_finish(pass.statistics, &pass.block);
    return pass;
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
    struct pass pass = run_pass(&scratch, judge, span, measurement, false);
    if (pass.statistics->saw_zero) {
        /* A second pass, as few spans need it. */
        measurement->without_zeros = arena_alloc(&scratch, 1, sizeof *measurement);
        run_pass(&scratch, judge, span, measurement->without_zeros, true);
    }
    measurement_append(arena, judge->op, total, measurement);
    arena_free(&scratch);
    (void)fesetround(rounding);
    return pass.saw_watched;
}
