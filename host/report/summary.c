#include "report/summary.h"

#include "contract/allowed.h"
#include "numeric/value_print.h"
#include "result/findings.h"

#include <math.h>
#include <string.h>

const char *const special_headings[SPECIAL_COLUMN_COUNT] = {"-inf", "-4", "-denorm", "-0",   "+0", "+denorm",
                                                            "1",    "4",  "huge",    "+inf", "nan"};

static const char *bound_of(struct arena *arena, const struct verdict_row *row)
{
    struct rulebook book;
    const struct format *format = op_format(row->op);
    rulebook_compile(arena,
                     &(struct rulebook_params){
                         .contract = row->contract->contract, .reading = row->reading, .op = row->op},
                     &book);
    const struct clause *clause = rulebook_find(&book, format->one + format->smallest_normal / 2, NULL);
    const char *bound = clause ? clause_bound_text(arena, &book, clause) : NULL;
    return bound ? bound : "";
}

size_t summary_verdicts(struct arena *arena, const struct result *result, struct verdict_row **rows)
{
    size_t count = 0;
    *rows = NULL;
    for (size_t i = 0; i < result->contract_count; i++) {
        const char *reading = findings_reading(result, &result->contracts[i]);
        for (unsigned op = 0; op < OP_COUNT; op++) {
            struct verdict_row row = {.contract = &result->contracts[i], .op = op, .reading = reading};
            for (size_t j = 0; j < result->case_count; j++) {
                const struct case_result *item = &result->cases[j];
                if (item->spec.op != op || !case_find_verdict(item, row.contract->name, reading))
                    continue;
                row.bound = "";
                row.measured |= item->measurement.statistics.measured > 0;
                row.max_ulp = fmax(row.max_ulp, item->measurement.max_ulp);
            }
            if (!row.bound)
                continue;
            row.status = result_reading_status(result, row.contract->name, reading, BIT(op), &row.reason);
            row.bound = bound_of(arena, &row);
            *ARENA_APPEND(arena, *rows, count) = row;
        }
    }
    return count;
}

/* The first case in which the contract saw special values. */
static const struct case_result *special_case(const struct result *result, const char *contract,
                                              const char *reading, enum op op)
{
    for (size_t i = 0; i < result->case_count; i++) {
        const struct case_result *item = &result->cases[i];
        if (item->spec.op == op && !item->spec.instruction && item->measurement.special_count &&
            case_find_verdict(item, contract, reading))
            return item;
    }
    return NULL;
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

size_t summary_specials(struct arena *arena, const struct result *result, unsigned ops, bool required_only,
                        struct special_row **rows)
{
    size_t count = 0;
    *rows = NULL;
    for (unsigned op = 0; op < OP_COUNT; op++) {
        for (size_t i = 0; (ops & BIT(op)) && i < result->contract_count; i++) {
            const struct contract_result *contract = &result->contracts[i];
            const char *reading = findings_reading(result, contract);
            const struct case_result *item = special_case(result, contract->name, reading, op);
            if (!item || (required_only && !contract->required))
                continue;
            struct rulebook book;
            rulebook_compile(arena,
                             &(struct rulebook_params){contract->contract, reading, op,
                                                       spec_binding_controls(&item->spec), false},
                             &book);
            struct special_row observed = {
                .op = op,
                .label = arena_printf(arena, "%s%s observed", op_names[op], item->spec.abs ? "(abs)" : "")};
            struct special_row documented = {.op = op,
                                             .contract = contract,
                                             .label =
                                                 contract_label(arena, contract->name, contract->pinned)};
            fill_rows(arena, item, &book, &observed, &documented);
            place_rows(arena, &observed, &documented, rows, &count);
        }
    }
    return count;
}
