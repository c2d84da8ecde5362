#include "report/terminal.h"

#include "numeric/value_print.h"
#include "report/summary.h"

#include <string.h>

void terminal_device(struct page *page, const struct device *device)
{
    if (device->type == DEVICE_RECORDED) {
        page_printf(page, "Device  %s\n", device->name);
        return;
    }
    page_printf(page, "Device  %s, Vulkan %s", device->name, device->api_version ? device->api_version : "?");
    if (device->type == DEVICE_CPU)
        page_styled(page, STYLE_NOTE, ": a software device, which says nothing of any GPU");
    else
        page_printf(page, ", %s%s", device_type_names[device->type],
                    device->portability ? ", portability driver" : "");
    page_printf(page, "\nDriver  %s", device_driver_text(page->arena, device));
    for (size_t i = 0; i < device->environment_count; i++)
        page_printf(page, "; %s=%s", device->environment[i].name, device->environment[i].value);
    for (size_t i = 0; i < device->layer_count; i++)
        page_printf(page, "%s%s", i ? ", " : "; under the layers ", device->layers[i]);
    page_printf(page, "\n");
}

static void add_extent(struct page *page, const struct result *result)
{
    uint64_t tested = 0;
    size_t done = 0;
    unsigned stages = 0;
    for (size_t i = 0; i < result->case_count; i++) {
        const struct case_result *item = &result->cases[i];
        tested += item->measurement.tested;
        done += item->state == CASE_DONE;
        stages |= item->state == CASE_DONE ? BIT(item->spec.stage) : 0;
    }
    struct text names = {0};
    names_add_set(&names, stage_names, result->device.type == DEVICE_RECORDED ? 0 : stages, ", ");
    page_printf(page, "Tested  %s values (%s) in %zu case%s%s%s\n", explain_count(page->arena, tested),
                explain_inputs(page->arena, result), done, done == 1 ? "" : "s", names.length ? ": " : "",
                text_string(&names));
    text_free(&names);
    const struct run_options *options = &result->options;
    if (options->lowering || options->expression || options->function)
        page_printf(page, "Shader  the %s lowering: these verdicts are that shader's, and not the driver's\n",
                    options->lowering ? options->lowering : LOWERING_CUSTOM);
}

/* A reason that only adds to an earlier one, as a second missing feature does, is counted under that. */
static bool shares_reason(const struct case_result *earlier, const struct case_result *item)
{
    return earlier->state == item->state && earlier->reason && item->reason &&
           strncmp(earlier->reason, item->reason, strlen(earlier->reason)) == 0;
}

/* Why cases were skipped or broke, each reason once. */
static void add_reasons(struct page *page, const struct result *result)
{
    bool *counted = arena_alloc(page->arena, result->case_count, sizeof *counted);
    for (size_t i = 0; i < result->case_count; i++) {
        const struct case_result *item = &result->cases[i];
        if (item->state == CASE_DONE || counted[i])
            continue;
        size_t more = 0;
        for (size_t j = i + 1; j < result->case_count; j++) {
            if (!counted[j] && shares_reason(item, &result->cases[j])) {
                counted[j] = true;
                more++;
            }
        }
        page_styled(page, item->state == CASE_SKIPPED ? STYLE_NOTE : STYLE_BAD,
                    item->state == CASE_SKIPPED ? "Skipped" : "Error  ");
        page_printf(page, " %s%s: %s\n", item->name,
                    more ? arena_printf(page->arena, " and %zu more", more) : "",
                    item->reason ? item->reason : "no reason given");
    }
}

static const char *status_word(enum status status, bool required)
{
    return status == STATUS_FAIL && required ? "FAIL"
           : status == STATUS_ERROR          ? "ERROR"
                                             : status_names[status];
}

static bool same_row(const struct verdict_row *a, const struct verdict_row *b)
{
    return a->op == b->op && a->status == b->status && a->max_ulp == b->max_ulp &&
           text_equal(a->reading, b->reading) && text_equal(a->bound, b->bound) &&
           text_equal(a->reason, b->reason) && a->contract->required == b->contract->required;
}

static void add_verdict_row(struct page *page, const struct verdict_row *rows, size_t count, size_t index)
{
    const struct verdict_row *row = &rows[index];
    struct text names = {0};
    for (size_t i = 0; i < count; i++) {
        if (same_row(&rows[i], row) && i < index)
            return;
        if (same_row(&rows[i], row))
            text_join(&names, ", ", rows[i].contract->name);
    }
    text_add(&names, row->contract->required ? "" : " (info)");
    page_row(page, STYLE_PLAIN, text_finish(&names, page->arena));
    page_cell(page, STYLE_PLAIN, op_names[row->op]);
    page_cell(page, page_status_style(row->status), status_word(row->status, row->contract->required));
    if (row->status == STATUS_SKIP || row->status == STATUS_ERROR) {
        page_cell(page, STYLE_PLAIN, row->reason);
        return;
    }
    page_cell(page, STYLE_PLAIN, row->reading);
    page_cell(page, STYLE_PLAIN,
              row->measured ? arena_printf(page->arena, "%s ULP", value_error_text(row->max_ulp).text) : "");
    page_cell(page, STYLE_PLAIN, row->bound);
}

/* The contracts that are not required, on one line. */
static void add_information(struct page *page, const struct result *result, const struct verdict_row *rows,
                            size_t count)
{
    struct text line = {0};
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i];
        unsigned failing = 0;
        for (size_t j = 0; j < count; j++)
            failing |= rows[j].contract == contract && rows[j].status == STATUS_FAIL ? BIT(rows[j].op) : 0;
        if (contract->required || contract->status == STATUS_SKIP)
            continue;
        text_join(&line, "; ",
                  arena_printf(page->arena, "%s %s", contract->name, status_names[contract->status]));
        text_add(&line, failing ? " in " : "");
        names_add_set(&line, op_names, failing, ", ");
    }
    if (line.length)
        page_printf(page, "For information: %s\n", text_finish(&line, page->arena));
}

static void add_verdicts(struct page *page, const struct result *result, bool verbose)
{
    struct verdict_row *rows = NULL;
    size_t count = summary_verdicts(page->arena, result, &rows);
    page_printf(page, "\n");
    page_headings(page, "contract|op|verdict|reading|worst error|bound");
    for (size_t i = 0; i < count; i++)
        if (verbose || rows[i].contract->required)
            add_verdict_row(page, rows, count, i);
    page_table(page);
    if (!verbose)
        add_information(page, result, rows, count);
}

static void add_specials(struct page *page, const struct result *result, bool verbose)
{
    unsigned usual = BIT(OP_RCP) | BIT(OP_RSQ) | BIT(OP_DRCP);
    unsigned ops = verbose ? ~0U : result->options.ops ? result->options.ops : usual;
    struct special_row *rows = NULL;
    size_t count = summary_specials(page->arena, result, ops, !verbose, &rows);
    if (!count)
        return;
    page_printf(page, "\n");
    page_row(page, STYLE_HEADING, "special values");
    for (size_t column = 0; column < SPECIAL_COLUMN_COUNT; column++)
        page_cell(page, STYLE_HEADING, special_headings[column]);
    for (const struct special_row *row = rows; row < rows + count; row++) {
        page_row(page, STYLE_PLAIN, arena_printf(page->arena, "%s%s", row->contract ? "  " : "", row->label));
        for (size_t column = 0; column < SPECIAL_COLUMN_COUNT; column++)
            page_cell(page, row->missed[column] ? STYLE_BAD : STYLE_PLAIN,
                      arena_printf(page->arena, "%s%s", row->cells[column], row->missed[column] ? " !" : ""));
    }
    page_table(page);
}

static void add_cases(struct page *page, const struct result *result)
{
    struct arena *arena = page->arena;
    page_printf(page, "\n");
    page_headings(page, "case|tested|worst ULP|at|misrounded|bits|bias|breaks|fingerprint|not met");
    for (const struct case_result *item = result->cases; item < result->cases + result->case_count; item++) {
        const struct measurement *measurement = &item->measurement;
        const struct statistics *statistics = &measurement->statistics;
        page_row(page, STYLE_PLAIN, item->name);
        if (item->state != CASE_DONE) {
            page_cell(page, STYLE_NOTE, item->reason);
            continue;
        }
        page_cell(page, STYLE_PLAIN, explain_count(arena, measurement->tested));
        page_cell(page, STYLE_PLAIN, statistics->measured ? value_error_text(measurement->max_ulp).text : "");
        page_cell(page, STYLE_PLAIN,
                  statistics->measured ? value_hex(op_format(item->spec.op), measurement->worst.input).text
                                       : "");
        page_cell(page, STYLE_PLAIN, explain_count(arena, measurement->misrounded));
        page_cell(page, STYLE_PLAIN, arena_printf(arena, "%.1f", statistics_accuracy_bits(statistics)));
        page_cell(page, STYLE_PLAIN, arena_printf(arena, "%+.3f", statistics_bias(statistics)));
        page_cell(page, STYLE_PLAIN, explain_count(arena, statistics->monotonic_breaks));
        page_cell(page, STYLE_PLAIN, value_hex(&formats[BINARY64], measurement->fingerprint).text);
        struct text missed = {0};
        for (const struct verdict *verdict = measurement->verdicts;
             verdict < measurement->verdicts + measurement->verdict_count; verdict++)
            if (verdict->status == STATUS_FAIL)
                text_join(&missed, " ", contract_label(arena, verdict->contract, verdict->reading));
        page_cell(page, STYLE_PLAIN, text_finish(&missed, arena));
    }
    page_table(page);
}

static void add_conclusion(struct page *page, const struct result *result)
{
    struct text missed = {0};
    for (size_t i = 0; i < result->contract_count; i++)
        if (result->contracts[i].required && result->contracts[i].status == STATUS_FAIL)
            text_join(&missed, ", ",
                      contract_label(page->arena, result->contracts[i].name, result->contracts[i].pinned));
    page_printf(page, "\n");
    enum exit_code code = result_exit_code(result);
    if (code == EXIT_MET)
        page_styled(page, STYLE_GOOD, "PASS: every required contract that could run is met.");
    else if (code == EXIT_NOT_MET)
        page_styled(page, STYLE_BAD, arena_printf(page->arena, "FAIL: not met: %s.", text_string(&missed)));
    else if (code == EXIT_UNFINISHED)
        page_styled(
            page, STYLE_BAD,
            arena_printf(page->arena, "INCOMPLETE: %s.", result->reason ? result->reason : "a case broke"));
    else
        page_styled(page, STYLE_NOTE,
                    "NOTHING JUDGED: all that the required contracts cover was skipped or unjudged.");
    page_printf(page, "\n");
    text_free(&missed);
}

void terminal_report(struct page *page, const struct result *result, const struct terminal_params *params)
{
    terminal_device(page, &result->device);
    add_extent(page, result);
    add_reasons(page, result);
    if (result->case_count) {
        add_verdicts(page, result, params->verbose);
        add_specials(page, result, params->verbose);
    }
    if (params->verbose)
        add_cases(page, result);
    terminal_notes(page, result, params->verbose);
    terminal_failures(page, result, params);
    add_conclusion(page, result);
}

void terminal_overview(struct page *page, const struct result *results, size_t count)
{
    page_row(page, STYLE_HEADING, "device");
    for (size_t i = 0; i < results->contract_count; i++)
        page_cell(page, STYLE_HEADING,
                  contract_label(page->arena, results->contracts[i].name, results->contracts[i].pinned));
    for (size_t row = 0; row < count; row++) {
        page_row(page, STYLE_PLAIN, arena_printf(page->arena, "%zu %s", row, results[row].device.name));
        for (size_t i = 0; i < results[row].contract_count; i++) {
            const struct contract_result *contract = &results[row].contracts[i];
            bool named = contract->reading && !contract->pinned;
            page_cell(page, page_status_style(contract->status),
                      arena_printf(page->arena, "%s%s%s", status_word(contract->status, contract->required),
                                   named ? ": " : "", named ? contract->reading : ""));
        }
    }
    page_table(page);
}
