#include "report/summary.h"

#include "contract/allowed.h"
#include "numeric/value_print.h"
#include "result/findings.h"

#include <math.h>
#include <string.h>

const char *const special_headings[SPECIAL_COLUMN_COUNT] = {"-inf", "-4", "-denorm", "-0",   "+0", "+denorm",
                                                            "1",    "4",  "huge",    "+inf", "nan"};

static const char *bound_of(struct arena *arena, const struct rulebook *book)
{
    const struct format *format = op_format(book->params.op);
    const struct clause *clause = rulebook_find(book, format->one + format->smallest_normal / 2, NULL);
    const char *bound = clause ? clause_bound_text(arena, book, clause) : NULL;
    return bound ? bound : "";
}

/* An error that stands beside a bound must be one that the bound applies to. */
static void note_worst_error(const struct rulebook *book, const struct measurement *measurement,
                             struct verdict_row *row)
{
    if (measurement->statistics.measured && rulebook_find(book, measurement->worst.input, NULL)) {
        row->measured = true;
        row->max_ulp = fmax(row->max_ulp, measurement->max_ulp);
        return;
    }
    const struct format *format = op_format(row->op);
    for (int exponent = 1 - format->max_exponent; exponent <= format->max_exponent; exponent++) {
        struct peak peak = measurement->statistics.by_exponent[EXPONENT_OFFSET + exponent];
        if (peak.seen && rulebook_find(book, value_power_of_two(format, exponent) + 1, NULL)) {
            row->measured = true;
            row->max_ulp = fmax(row->max_ulp, peak.ulp);
        }
    }
}

/* False where the contract has no case of the op. */
static bool fill_verdict_row(struct arena *arena, const struct result *result, struct verdict_row *row)
{
    struct rulebook book;
    rulebook_compile(arena,
                     &(struct rulebook_params){
                         .contract = row->contract->contract, .reading = row->reading, .op = row->op},
                     &book);
    bool any = false;
    for (const struct case_result *item = result->cases; item < result->cases + result->case_count; item++) {
        const struct verdict *verdict = case_find_verdict(item, row->contract->name, row->reading);
        if (item->spec.op != row->op || !verdict)
            continue;
        any = true;
        if (verdict->judged)
            note_worst_error(&book, &item->measurement, row);
        if (verdict->failure_count && !row->broken_rule) {
            row->broken_rule = verdict->failures->rule;
            row->broken_case = item->name;
        }
    }
    row->status =
        result_reading_status(result, row->contract->name, row->reading, BIT(row->op), &row->reason);
    row->bound = bound_of(arena, &book);
    return any;
}

size_t summary_verdicts(struct arena *arena, const struct result *result, struct verdict_row **rows)
{
    size_t count = 0;
    *rows = NULL;
    for (size_t i = 0; i < result->contract_count; i++) {
        const char *reading = findings_reading(result, &result->contracts[i]);
        for (unsigned op = 0; op < OP_COUNT; op++) {
            struct verdict_row row = {.contract = &result->contracts[i], .op = op, .reading = reading};
            if (fill_verdict_row(arena, result, &row))
                *ARENA_APPEND(arena, *rows, count) = row;
        }
    }
    return count;
}

static void fill_rows(struct arena *arena, const struct case_result *item, const struct rulebook *book,
                      struct special_row *observed, struct special_row *documented)
{
    const struct format *format = op_format(item->spec.op);
    uint64_t columns[SPECIAL_COLUMN_COUNT];
    samples_special_columns(format, columns);
    for (size_t column = 0; column < SPECIAL_COLUMN_COUNT; column++) {
        const char *promise = rulebook_promise_text(arena, book, columns[column]);
        documented->cells[column] = promise ? promise : "-";
        observed->cells[column] = "-";
        for (size_t i = 0; i < item->measurement.special_count; i++) {
            struct pair pair = item->measurement.specials[i];
            if (pair.input != columns[column])
                continue;
            observed->cells[column] = arena_text(arena, value_brief(format, pair.output).text);
            documented->missed[column] = rulebook_judge(book, pair.input, pair.output) == STATUS_FAIL;
        }
    }
}

static bool same_cells(const struct special_row *a, const struct special_row *b)
{
    bool same = a->op == b->op && !a->contract == !b->contract;
    for (size_t i = 0; same && i < SPECIAL_COLUMN_COUNT; i++)
        same = text_equal(a->cells[i], b->cells[i]) && a->missed[i] == b->missed[i];
    return same;
}

/* Puts `documented` under the row that equals `observed`, adding that if there is none. */
static void place_rows(struct arena *arena, const struct special_row *observed,
                       const struct special_row *documented, struct special_row **rows, size_t *count)
{
    size_t at = 0;
    while (at < *count &&
           !(same_cells(&(*rows)[at], observed) && text_equal((*rows)[at].label, observed->label)))
        at++;
    if (at == *count)
        *ARENA_APPEND(arena, *rows, *count) = *observed;
    for (at++; at < *count && (*rows)[at].contract; at++) {
        if (same_cells(&(*rows)[at], documented)) {
            (*rows)[at].label = arena_printf(arena, "%s, %s", (*rows)[at].label, documented->label);
            return;
        }
    }
    *ARENA_APPEND(arena, *rows, *count) = *documented;
    memmove(&(*rows)[at + 1], &(*rows)[at], (*count - 1 - at) * sizeof **rows);
    (*rows)[at] = *documented;
}

static bool misses_any(const struct special_row *row)
{
    return memchr(row->missed, true, sizeof row->missed) != NULL;
}

/* The first case in which the contract saw special values; and if that breaks no cell, the first that does.
 */
static void add_special_rows(struct arena *arena, const struct result *result,
                             const struct contract_result *contract, enum op op, struct special_row **rows,
                             size_t *count)
{
    const char *reading = findings_reading(result, contract);
    bool first = true;
    for (const struct case_result *item = result->cases; item < result->cases + result->case_count; item++) {
        const struct verdict *verdict = case_find_verdict(item, contract->name, reading);
        if (item->spec.op != op || item->spec.instruction || !item->measurement.special_count || !verdict ||
            !(first || verdict->failed))
            continue;
        struct rulebook book;
        rulebook_compile(arena,
                         &(struct rulebook_params){contract->contract, reading, op,
                                                   spec_binding_controls(&item->spec), false},
                         &book);
        struct special_row observed = {
            .op = op,
            .label = first ? arena_printf(arena, "%s%s observed", op_names[op], item->spec.abs ? "(abs)" : "")
                           : item->name};
        struct special_row documented = {
            .op = op, .contract = contract, .label = contract_label(arena, contract->name, contract->pinned)};
        fill_rows(arena, item, &book, &observed, &documented);
        if (first || misses_any(&documented))
            place_rows(arena, &observed, &documented, rows, count);
        if (misses_any(&documented))
            return;
        first = false;
    }
}

size_t summary_specials(struct arena *arena, const struct result *result, unsigned ops, bool required_only,
                        struct special_row **rows)
{
    size_t count = 0;
    *rows = NULL;
    for (unsigned op = 0; op < OP_COUNT; op++)
        for (size_t i = 0; (ops & BIT(op)) && i < result->contract_count; i++)
            if (result->contracts[i].required || !required_only)
                add_special_rows(arena, result, &result->contracts[i], op, rows, &count);
    return count;
}
