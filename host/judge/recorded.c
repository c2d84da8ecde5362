#include "judge/recorded.h"

#include "contract/allowed.h"
#include "judge/lost_digits.h"
#include "judge/verdict_builder.h"

#include <inttypes.h>

/* A block in which some values are uncertain, judged a row at a time. */
struct doubtful {
    struct arena arena;
    const struct judge *judge;
    const struct row_block *block;
    uint64_t begin;
    struct verdict *verdicts;
    struct lost_digits *lost;
};

/* Returns whether any book excuses the row. */
static bool judge_row(struct doubtful *doubtful, size_t row, struct pair pair)
{
    const struct row_block *block = doubtful->block;
    struct candidates candidates[ROLE_COUNT] = {[ROLE_NUMERATOR] = {pair.numerator, pair.numerator},
                                                [ROLE_INPUT] = {pair.input, pair.input},
                                                [ROLE_OUTPUT] = {pair.output, pair.output}};
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        candidates[role] = block->candidates[role] ? block->candidates[role][row] : candidates[role];
    bool any = false;
    for (size_t i = 0; i < doubtful->judge->book_count; i++) {
        struct rulebook book = rulebook_at(&doubtful->judge->books[i], pair.numerator);
        if (rulebook_judge(&book, pair.input, pair.output) == STATUS_FAIL &&
            lost_digits_explain_quotient(&book, candidates[ROLE_NUMERATOR], candidates[ROLE_INPUT],
                                         candidates[ROLE_OUTPUT], pair.output)) {
            struct excused *excused = &doubtful->lost->by_book[i];
            excused->first_line = excused->rows++ ? excused->first_line : block->lines[row];
            any = true;
            continue;
        }
        verdict_add_pair(&doubtful->arena, &book, &doubtful->verdicts[i], pair, doubtful->begin + row);
    }
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        doubtful->lost->in_column[role] |= any && candidates[role].first != candidates[role].last;
    return any;
}

static void judge_doubtful(struct arena *arena, struct doubtful *doubtful, struct measurement *total)
{
    const struct row_block *block = doubtful->block;
    const struct format *format = op_format(doubtful->judge->op);
    void *inputs = block->values[ROLE_INPUT];
    void *outputs = block->values[ROLE_OUTPUT];
    void *numerators = block->values[ROLE_NUMERATOR];
    doubtful->verdicts = judge_measurement(&doubtful->arena, doubtful->judge)->verdicts;
    size_t kept = 0;
    for (size_t row = 0; row < block->count; row++) {
        struct pair pair = {values_get(format, inputs, row), values_get(format, outputs, row),
                            numerators ? values_get(format, numerators, row) : 0};
        if (numerators)
            values_set(format, numerators, kept, pair.numerator);
        values_set(format, inputs, kept, pair.input);
        values_set(format, outputs, kept, pair.output);
        kept += !judge_row(doubtful, row, pair);
    }
    struct judge figures_only = {.op = doubtful->judge->op};
    struct measurement *part = judge_measurement(&doubtful->arena, &figures_only);
    if (kept)
        judge_span(&doubtful->arena, &figures_only,
                   &(struct span){doubtful->begin, kept, inputs, outputs, .numerators = numerators}, part);
    part->begin = doubtful->begin;
    part->end = doubtful->begin + block->count;
    part->tested = block->count;
    part->verdicts = doubtful->verdicts;
    part->verdict_count = doubtful->judge->book_count;
    measurement_append(arena, doubtful->judge->op, total, part);
    arena_free(&doubtful->arena);
}

bool judge_recording(struct arena *arena, const struct judge *judge, struct recording *recording,
                     struct measurement *total, struct lost_digits *lost, struct error *error)
{
    *lost = (struct lost_digits){.by_book = arena_alloc(arena, judge->book_count, sizeof *lost->by_book)};
    for (uint64_t begin = 0;; begin = total->end) {
        struct row_block block;
        if (!recording_next(recording, &block, error))
            return false;
        if (!block.count)
            break;
        if (block.candidates[ROLE_NUMERATOR] || block.candidates[ROLE_INPUT] || block.candidates[ROLE_OUTPUT])
            judge_doubtful(arena, &(struct doubtful){.judge = judge, &block, begin, .lost = lost}, total);
        else
            judge_span(arena, judge,
                       &(struct span){begin, block.count, block.values[ROLE_INPUT], block.values[ROLE_OUTPUT],
                                      .numerators = block.values[ROLE_NUMERATOR]},
                       total);
    }
    judge_conclude(arena, judge, total);
    for (size_t i = 0; i < judge->book_count; i++) {
        uint64_t rows = total->verdicts[i].lost_digits = lost->by_book[i].rows;
        if (rows)
            total->verdicts[i].reason = arena_printf(
                arena, "%" PRIu64 " row%s unjudged: printed with too few digits", rows, rows == 1 ? "" : "s");
    }
    return true;
}
