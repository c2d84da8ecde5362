#include "report/terminal/terminal.h"

#include "numeric/value_print.h"
#include "result/findings.h"

enum {
    RUNS_SHOWN = 3,
};

static void add_value(struct page *page, const char *label, const struct format *format, uint64_t value,
                      const char *note)
{
    page_printf(page, "      %-8s %s   %s%s%s\n", label, value_hex(format, value).text,
                value_decimal(format, value).text, *note ? "      " : "", note);
}

static void add_extent(struct page *page, const struct result *result, const struct finding *finding)
{
    const struct verdict *verdict = finding->verdict;
    const struct format *format = op_format(finding->item->spec.op);
    page_printf(page, "      failed   %s of %s judged", explain_count(page->arena, finding->failed),
                explain_count(page->arena, verdict->judged));
    if (finding->other_cases)
        page_printf(page, ", and in %zu more case%s", finding->other_cases,
                    finding->other_cases > 1 ? "s" : "");
    page_printf(page, "\n");
    if (verdict->failed < 2 || finding->item->spec.instruction ||
        !findings_has_plain_runs(result, finding->item))
        return;
    page_printf(page, "      runs     ");
    size_t shown = verdict->run_count < RUNS_SHOWN ? verdict->run_count : RUNS_SHOWN;
    for (size_t i = 0; i < shown; i++) {
        const struct failing_run *run = &verdict->runs[i];
        page_printf(page, "%s%s", i ? ", " : "", value_hex(format, run->first).text);
        if (run->count > 1)
            page_printf(page, "..%s", value_hex(format, run->last).text);
    }
    if (verdict->total_runs > shown)
        page_printf(page, " and %s more", explain_count(page->arena, verdict->total_runs - shown));
    page_printf(page, "%s\n", verdict->rule_count > 1 ? " (of all rules)" : "");
}

static void add_finding(struct page *page, const struct result *result, const struct finding *finding,
                        const struct typed_arguments *typed)
{
    struct arena *arena = page->arena;
    const struct case_result *item = finding->item;
    const struct failure *failure = finding->worst;
    const struct format *format = op_format(item->spec.op);
    struct pair pair = failure_pair(failure);
    if (result_find_contract(result, finding->verdict->contract)->abs_ops & BIT(item->spec.op))
        pair.input = value_magnitude(format, pair.input);
    page_printf(page, "\n");
    page_styled(page, STYLE_BAD, failure->repeat == REPEAT_NO ? "FLAKY" : "FAIL ");
    page_printf(page, " %s  %s   %s\n",
                contract_label(arena, finding->contract->name, finding->verdict->reading), item->name,
                finding->rule);
    if (item->spec.controls) {
        struct text modes = {0};
        names_add_set(&modes, control_names, item->spec.controls, ", ");
        page_printf(page, "      under    %s\n", text_finish(&modes, arena));
    }
    if (item->spec.instruction)
        page_printf(page, "      in       %s, component %u of the destination\n", item->spec.instruction,
                    failure->component);
    bool quotient = op_function(item->spec.op)->takes_numerator;
    if (quotient)
        add_value(page, "dividing", format, failure->numerator, "");
    add_value(page, quotient ? "by" : "input", format, failure->input, "");
    add_value(page, "got", format, failure->output,
              failure->must_equal_count ? "" : explain_error(arena, item->spec.op, pair));
    page_printf(page, "      allowed  %s\n", failure->allowed);
    add_extent(page, result, finding);
    page_printf(page, "      %s\n", explain_blame(arena, result, item, finding->verdict, failure));
    const struct advice *advice =
        result_find_advice(result, finding->verdict->contract, finding->verdict->reading, item->spec.op);
    if (advice && advice->expression)
        page_printf(page, "      guard    %s\n", advice->expression);
    const char *again = explain_again(arena, result, item, finding->verdict, failure, typed);
    if (again)
        page_printf(page, "      again:   %s\n", again);
}

void terminal_failures(struct page *page, const struct result *result, const struct terminal_params *params)
{
    struct findings findings = findings_collect(page->arena, result, !params->verbose);
    for (size_t i = 0; i < findings.count; i++)
        add_finding(page, result, &findings.items[i], &params->typed);
}
