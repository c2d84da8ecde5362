#include "contract/allowed.h"

#include "numeric/value_print.h"

#include <math.h>

uint64_t clause_listed(const struct rulebook *book, const struct clause *clause, size_t index, uint64_t input)
{
    const struct listed_output *listed = &clause->outputs[index];
    uint64_t sign = listed->takes_result_sign ? unary_sign(book->unary, rulebook_operand(book, input)) : 0;
    return value_canonical(op_format(book->params.op), listed->value | sign);
}

static bool flushes_to(const struct clause *clause, const struct exact *exact, bool other_sign)
{
    enum flush flush = clause->rule->flush;
    return flush && (!other_sign || flush == FLUSH_TO_ANY_ZERO) &&
           exact_reaches_denormals(exact, &clause->bound);
}

static bool bound_allows(struct unary unary, const struct clause *clause, uint64_t operand, uint64_t output)
{
    const struct format *format = op_format(unary.op);
    struct exact exact = exact_of(unary, operand);
    uint64_t magnitude = value_magnitude(format, output);
    bool other_sign = unary_sign(unary, operand) != (output & format->sign);
    if (!magnitude && flushes_to(clause, &exact, other_sign))
        return true;
    if (other_sign || magnitude > format->infinity)
        return false;
    if (magnitude == format->infinity)
        return exact_reaches_overflow(&exact, &clause->bound);
    return exact_locate(&exact, &clause->bound, format, magnitude) == 0;
}

bool clause_lists(const struct rulebook *book, const struct clause *clause, uint64_t input, uint64_t output)
{
    const struct format *format = op_format(book->params.op);
    for (size_t i = 0; i < clause->output_count; i++)
        if (clause_listed(book, clause, i, input) == value_canonical(format, output))
            return true;
    return false;
}

bool clause_allows(const struct rulebook *book, const struct clause *clause, uint64_t input, uint64_t output)
{
    const struct format *format = op_format(book->params.op);
    if (book->params.saturate) {
        struct allowed allowed = clause_allowed(book, clause, input);
        return allowed_contains(format, &allowed, output);
    }
    uint64_t operand = rulebook_operand(book, input);
    if (clause->rule->denormal_output_fails && value_is_denormal(format, output))
        return false;
    if (clause_lists(book, clause, input, output))
        return true;
    if (!clause->bound.kind)
        return !clause->output_count;
    return bound_allows(book->unary, clause, operand, output);
}

enum status rulebook_judge(const struct rulebook *book, uint64_t input, uint64_t output)
{
    const struct clause *clause = rulebook_find(book, input, NULL);
    if (!clause)
        return STATUS_SKIP;
    return clause_allows(book, clause, input, output) ? STATUS_PASS : STATUS_FAIL;
}

static void add_range(struct allowed *allowed, uint64_t first, uint64_t last)
{
    struct allowed merged = {.nan = allowed->nan};
    size_t i = 0;
    for (; i < allowed->count && allowed->ranges[i].last + 1 < first; i++)
        merged.ranges[merged.count++] = allowed->ranges[i];
    for (; i < allowed->count && allowed->ranges[i].first <= last + 1; i++) {
        first = allowed->ranges[i].first < first ? allowed->ranges[i].first : first;
        last = allowed->ranges[i].last > last ? allowed->ranges[i].last : last;
    }
    merged.ranges[merged.count].first = first;
    merged.ranges[merged.count++].last = last;
    for (; i < allowed->count; i++)
        merged.ranges[merged.count++] = allowed->ranges[i];
    *allowed = merged;
}

/* Adds magnitudes with a sign, less the denormals where the rule forbids them. */
static void add_magnitudes(struct allowed *allowed, const struct format *format, const struct rule *rule,
                           uint64_t sign, uint64_t first, uint64_t last)
{
    if (rule->denormal_output_fails && first < format->smallest_normal) {
        if (!first)
            add_range(allowed, sign, sign);
        first = format->smallest_normal;
    }
    if (first <= last)
        add_range(allowed, sign | first, sign | last);
}

static void add_bound(struct allowed *allowed, struct unary unary, const struct clause *clause,
                      uint64_t operand)
{
    const struct format *format = op_format(unary.op);
    struct exact exact = exact_of(unary, operand);
    uint64_t sign = unary_sign(unary, operand);
    uint64_t first = 0;
    uint64_t last = 0;
    if (exact_interval(&exact, &clause->bound, &first, &last))
        add_magnitudes(allowed, format, clause->rule, sign, first, last);
    if (exact_reaches_overflow(&exact, &clause->bound))
        add_range(allowed, sign | format->infinity, sign | format->infinity);
    if (flushes_to(clause, &exact, false))
        add_range(allowed, sign, sign);
    if (flushes_to(clause, &exact, true))
        add_range(allowed, sign ^ format->sign, sign ^ format->sign);
}

static struct allowed saturated(const struct format *format, const struct allowed *allowed)
{
    struct allowed clamped = {0};
    bool zero = allowed->nan;
    for (size_t i = 0; i < allowed->count; i++) {
        uint64_t first = allowed->ranges[i].first;
        uint64_t last = allowed->ranges[i].last;
        zero |= !first || (first & format->sign);
        if (!(first & format->sign))
            add_range(&clamped, first < format->one ? first : format->one,
                      last < format->one ? last : format->one);
    }
    if (zero) {
        add_range(&clamped, 0, 0);
        add_range(&clamped, format->sign, format->sign);
    }
    return clamped;
}

struct allowed clause_allowed(const struct rulebook *book, const struct clause *clause, uint64_t input)
{
    const struct format *format = op_format(book->params.op);
    uint64_t operand = rulebook_operand(book, input);
    struct allowed allowed = {0};
    for (size_t i = 0; i < clause->output_count; i++) {
        uint64_t value = clause_listed(book, clause, i, input);
        uint64_t magnitude = value_magnitude(format, value);
        if (value_is_nan(format, value))
            allowed.nan = true;
        else
            add_magnitudes(&allowed, format, clause->rule, value & format->sign, magnitude, magnitude);
    }
    if (clause->bound.kind) {
        add_bound(&allowed, book->unary, clause, operand);
    } else if (!clause->output_count) {
        allowed.nan = true;
        add_magnitudes(&allowed, format, clause->rule, 0, 0, format->infinity);
        add_magnitudes(&allowed, format, clause->rule, format->sign, 0, format->infinity);
    }
    return book->params.saturate ? saturated(format, &allowed) : allowed;
}

bool allowed_contains(const struct format *format, const struct allowed *allowed, uint64_t output)
{
    for (size_t i = 0; i < allowed->count; i++)
        if (output >= allowed->ranges[i].first && output <= allowed->ranges[i].last)
            return true;
    return allowed->nan && value_is_nan(format, output);
}

const char *allowed_text(struct arena *arena, const struct format *format, const struct allowed *allowed)
{
    struct text text = {0};
    for (size_t i = 0; i < allowed->count; i++) {
        uint64_t first = allowed->ranges[i].first;
        text_join(&text, ", ", value_hex(format, first).text);
        if (first == allowed->ranges[i].last)
            text_printf(&text, " (%s)", value_decimal(format, first).text);
        else
            text_printf(&text, " .. %s", value_hex(format, allowed->ranges[i].last).text);
    }
    if (allowed->nan || !text.length)
        text_join(&text, ", ", allowed->nan ? "any NaN" : "no value");
    return text_finish(&text, arena);
}

const char *clause_bound_text(struct arena *arena, const struct rulebook *book, const struct clause *clause)
{
    const struct bound *bound = &clause->bound;
    if (bound->kind == BOUND_NONE)
        return NULL;
    bool narrower = bound->unit != op_format(book->params.op);
    if (bound->kind == BOUND_TWO_STEPS)
        return arena_printf(arena, "%u then %g%s%s ULP", bound->first_step, bound->amount,
                            narrower ? " " : "", narrower ? bound->unit->name : "");
    if (bound->kind == BOUND_ULP && narrower)
        return arena_printf(arena, "%g %s ULP", bound->amount, bound->unit->name);
    if (bound_is_in_ulps(bound))
        return arena_printf(arena, "%g ULP", bound->amount);
    const char *kind = bound->kind == BOUND_RELATIVE ? "relative" : "absolute";
    int exponent = 0;
    if (frexp(bound->amount, &exponent) == 0.5)
        return arena_printf(arena, "2^%d %s", exponent - 1, kind);
    return arena_printf(arena, "%g %s", bound->amount, kind);
}

const char *rulebook_promise_text(struct arena *arena, const struct rulebook *book, uint64_t input)
{
    const struct clause *clause = rulebook_find(book, input, NULL);
    if (!clause)
        return NULL;
    const struct format *format = op_format(book->params.op);
    struct allowed allowed = clause_allowed(book, clause, input);
    if (!clause->bound.kind && !clause->output_count)
        return "flushed";
    bool single = allowed.count == 1 && allowed.ranges[0].first == allowed.ranges[0].last;
    struct text text = {0};
    for (size_t i = 0; i < allowed.count; i++) {
        uint64_t first = allowed.ranges[i].first;
        uint64_t magnitude = value_magnitude(format, first);
        bool both = allowed_contains(format, &allowed, first ^ format->sign);
        bool special = !magnitude || magnitude == format->infinity;
        if (clause->bound.kind && !single && !(special && first == allowed.ranges[i].last))
            text_join(&text, "/", "near");
        else if (!both || !special || first == magnitude)
            text_join(&text, "/",
                      both && special ? magnitude ? "+-inf" : "+-0" : value_brief(format, first).text);
        /* The largest value and infinity are neighbours, and so come as one range. */
        uint64_t last = allowed.ranges[i].last;
        if (!clause->bound.kind && last != first && last == format->infinity)
            text_join(&text, "/", allowed_contains(format, &allowed, last | format->sign) ? "+-inf" : "+inf");
    }
    if (allowed.nan)
        text_join(&text, "/", "nan");
    return text_finish(&text, arena);
}
