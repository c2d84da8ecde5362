/* judge_span: an estimate of each error settles most pairs, and the exact reference settles the rest. */
#include "judge/judge.h"

#include "contract/allowed.h"

#include <math.h>

/* Covers the estimate's own error, with much to spare. */
static const double MARGIN = 0x1p-20;

/* A book's clause, which holds for the inputs from `first` to `last`. */
struct cached_clause {
    const struct clause *clause;
    uint64_t first, last;
    double tolerance; /* in ULPs: any smaller error passes, between normal values */
};

struct tally {
    struct arena *arena;
    const struct judge *judge;
    const struct format *format;
    struct measurement *measurement;
    struct cached_clause *cache;
    uint64_t first_normal, last_normal;
    uint64_t columns[SPECIAL_COLUMN_COUNT];
    double ulps_in_one; /* 2^precision */
};

struct estimate {
    double ulp, relative;
};

static struct estimate estimate_error(const struct tally *tally, struct pair pair)
{
    enum op op = tally->judge->op;
    const struct format *format = tally->format;
    struct exact exact = exact_of(op, pair.input);
    double m = (double)(int64_t)exact.m * 0x1p-52;
    double r = 1 / (exact.root ? sqrt(m) : m);
    struct unpacked output = value_unpack(format, pair.output);
    int exponent = output.exponent - exact.scale;
    double error = 0;
    if (format->bits == 64 || !output.significand || exponent < -1 || exponent > 0 ||
        ((pair.input ^ pair.output) & format->sign))
        error = exact_error_ulp(op, pair.input, pair.output);
    else
        error =
            ((double)(int64_t)output.significand * (exponent ? 0x1p-53 : 0x1p-52) - r) * tally->ulps_in_one;
    return (struct estimate){error, fabs(error) / tally->ulps_in_one / r};
}

static void raise_peak(struct peak *peak, double ulp)
{
    if (!peak->seen || ulp > peak->ulp)
        *peak = (struct peak){ulp, true};
}

static double measure(struct tally *tally, struct pair pair)
{
    struct measurement *measurement = tally->measurement;
    struct statistics *statistics = &measurement->statistics;
    struct estimate estimate = estimate_error(tally, pair);
    double size = fabs(estimate.ulp);
    if (!statistics->measured || size > measurement->max_ulp) {
        measurement->max_ulp = size;
        measurement->worst = pair;
    }
    measurement->misrounded +=
        fabs(size - 0.5) < MARGIN ? !exact_is_rounded(tally->judge->op, pair.input, pair.output) : size > 0.5;
    statistics->measured++;
    statistics->error_sum += size < 8 ? (double)(int64_t)(estimate.ulp * 1024) : copysign(8192, estimate.ulp);
    if (estimate.relative > statistics->max_relative)
        statistics->max_relative = estimate.relative;
    statistics->histogram[histogram_bin(estimate.ulp)]++;
    struct unpacked input = value_unpack(tally->format, pair.input);
    raise_peak(&statistics->by_exponent[input.exponent + EXPONENT_OFFSET], size);
    raise_peak(&statistics->by_slice[(input.significand >> 44) % SLICE_COUNT], size);
    return size;
}

static double tolerance_of(const struct tally *tally, const struct rulebook *book,
                           const struct clause *clause)
{
    if (!clause || book->params.saturate)
        return 0;
    const struct bound *bound = &clause->bound;
    switch (bound->kind) {
    case BOUND_ULP:
        return ldexp(bound->amount, (int)(tally->format->fraction_bits - bound->unit->fraction_bits));
    case BOUND_SCALED_ABSOLUTE:
        return bound->amount * tally->ulps_in_one;
    case BOUND_RELATIVE:
        return bound->amount * tally->ulps_in_one / 2;
    case BOUND_FAITHFUL:
        return 0.5;
    case BOUND_NONE:
        break;
    }
    return 0;
}

/* `size` is the error in ULPs, or infinite where there is no estimate. */
static void judge_pair(struct tally *tally, struct pair pair, uint64_t position, double size)
{
    for (size_t i = 0; i < tally->judge->book_count; i++) {
        const struct rulebook *book = &tally->judge->books[i];
        struct cached_clause *cached = &tally->cache[i];
        if (pair.input < cached->first || pair.input > cached->last) {
            cached->first = pair.input;
            cached->clause = rulebook_find(book, pair.input, &cached->last);
            cached->tolerance = tolerance_of(tally, book, cached->clause) * (1 - MARGIN) - MARGIN;
            if (rulebook_operand(book, pair.input) != pair.input)
                cached->tolerance = 0;
        }
        if (!cached->clause)
            continue;
        struct verdict *verdict = &tally->measurement->verdicts[i];
        verdict->judged++;
        if (size < cached->tolerance || clause_allows(book, cached->clause, pair.input, pair.output))
            continue;
        struct failure failure = {pair.input, pair.output, position, .rule = cached->clause->rule->name};
        verdict_add_failure(tally->arena, tally->judge->op, verdict, &failure);
    }
}

static void tally_pair(struct tally *tally, struct pair pair, uint64_t position)
{
    struct measurement *measurement = tally->measurement;
    const struct format *format = tally->format;
    enum op op = tally->judge->op;
    struct pair canonical = {pair.input, value_canonical(format, pair.output)};
    uint64_t magnitude = value_magnitude(format, pair.input);
    double size = INFINITY;
    if (magnitude >= tally->first_normal && magnitude <= tally->last_normal && exact_exists(op, pair.input)) {
        if (value_is_finite(format, pair.output)) {
            size = measure(tally, pair);
        } else {
            measurement->nonfinite++;
            measurement->misrounded++;
        }
    }
    judge_pair(tally, pair, position,
               value_magnitude(format, pair.output) < format->smallest_normal ? INFINITY : size);
    if (!measurement->tested++) {
        measurement->first = canonical;
    } else if (statistics_is_break(op, measurement->last, canonical) &&
               !measurement->statistics.monotonic_breaks++) {
        measurement->statistics.first_break[0] = measurement->last;
        measurement->statistics.first_break[1] = canonical;
    }
    measurement->last = canonical;
    measurement->fingerprint += inputs_random(pair.input, canonical.output);
    for (size_t i = 0; !(pair.input & (format->smallest_normal / 2 - 1)) && i < SPECIAL_COLUMN_COUNT; i++)
        if (pair.input == tally->columns[i])
            measurement_note_special(tally->arena, measurement, pair);
}

void judge_span(struct arena *arena, const struct judge *judge, const struct span *span,
                struct measurement *total)
{
    struct arena scratch = {0};
    const struct format *format = op_format(judge->op);
    struct tally tally = {.arena = &scratch,
                          .judge = judge,
                          .format = format,
                          .measurement = judge_measurement(&scratch, judge),
                          .cache = arena_alloc(&scratch, judge->book_count, sizeof *tally.cache),
                          .ulps_in_one = ldexp(2, (int)format->fraction_bits)};
    exact_normal_inputs(judge->op, &tally.first_normal, &tally.last_normal);
    samples_special_columns(format, tally.columns);
    for (size_t i = 0; i < judge->book_count; i++)
        tally.cache[i].first = 1;
    for (size_t i = 0; i < span->count; i++) {
        struct pair pair = {values_get(format, span->inputs, i), values_get(format, span->outputs, i)};
        tally_pair(&tally, pair, span->begin + i);
    }
    tally.measurement->begin = span->begin;
    tally.measurement->end = span->begin + span->count;
    measurement_append(arena, judge->op, total, tally.measurement);
    arena_free(&scratch);
}
