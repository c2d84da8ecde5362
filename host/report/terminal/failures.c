#include "report/terminal/terminal.h"

#include "numeric/value_print.h"
#include "report/failing_inputs.h"
#include "report/finding_text.h"

static void add_line(struct page *page, const char *label, const char *text)
{
    page_prose(page, STYLE_PLAIN, arena_printf(page->arena, "       %-10s", label), text);
}

static void add_value(struct page *page, const char *label, const struct format *format, uint64_t value,
                      const char *note)
{
    add_line(page, label,
             arena_printf(page->arena, "%s   %s%s%s", value_hex(format, value).text,
                          value_decimal(format, value).text, *note ? "   " : "", note));
}

static void add_again(struct page *page, const struct result *result, const struct finding *finding,
                      const struct typed_arguments *typed)
{
    const char *again =
        explain_again(page->arena, result, finding->item, finding->verdict, finding->worst, typed);
    if (again)
        page_command(page, "       again: ", again);
    page_table(page);
}

static void add_extent(struct page *page, const struct result *result, const struct finding *finding)
{
    const struct verdict *verdict = finding->verdict;
    struct text text = {0};
    text_printf(&text, "%s of %s judged", explain_count(page->arena, finding->failed),
                explain_count(page->arena, verdict->judged));
    if (finding->other_cases)
        text_printf(&text, ", and in %zu more case%s", finding->other_cases,
                    finding->other_cases > 1 ? "s" : "");
    add_line(page, "count", text_finish(&text, page->arena));
    const char *inputs = finding->failed > 1 ? failing_inputs_text(page->arena, result, finding, "") : NULL;
    if (inputs)
        add_line(page, "inputs", inputs);
}

static void add_finding(struct page *page, const struct result *result, const struct finding *finding)
{
    struct arena *arena = page->arena;
    const struct case_result *item = finding->item;
    const struct failure *failure = finding->worst;
    const struct format *format = op_format(item->spec.op);
    page_prose(page, STYLE_BAD, arena_printf(arena, "%-7s", finding_word(result, finding)),
               arena_printf(arena, "%s  %s  %s",
                            contract_label(arena, finding->contract->name, finding->verdict->reading),
                            item->name, finding->rule));
    if (item->spec.controls) {
        struct text modes = {0};
        names_add_set(&modes, control_names, item->spec.controls, ", ");
        add_line(page, "under", text_finish(&modes, arena));
    }
    if (item->spec.instruction)
        add_line(page, "in",
                 arena_printf(arena, "%s, component %u of the destination", item->spec.instruction,
                              failure->component));
    for (unsigned i = op_arity(item->spec.op); i-- > 0;)
        add_value(page, op_function(item->spec.op)->operand_names[i], format, failure->pair.operands[i], "");
    add_value(page, "got", format, failure->pair.output, finding_error(arena, finding));
    add_line(page, "allowed", failure->allowed);
    add_extent(page, result, finding);
    page_prose(page, STYLE_PLAIN, "       ", explain_blame(arena, result, item, finding->verdict, failure));
    const struct advice *advice =
        result_find_advice(result, finding->verdict->contract, finding->verdict->reading, item->spec.op);
    if (advice && advice->expression)
        add_line(page, "guard", advice->expression);
}

void terminal_failures(struct page *page, const struct result *result, struct findings findings,
                       const struct typed_arguments *typed)
{
    FOR_EACH (const struct finding, finding, findings.items, findings.count) {
        page_printf(page, "\n");
        add_finding(page, result, finding);
        add_again(page, result, finding, typed);
    }
}

void terminal_bugs(struct page *page, const struct result *result, struct findings findings,
                   const struct typed_arguments *typed)
{
    FOR_EACH (const struct finding, finding, findings.items, findings.count) {
        page_printf(page, "\n");
        page_row(page, STYLE_BAD, arena_printf(page->arena, "%-5s", finding_word(result, finding)));
        page_cell(page, STYLE_PLAIN, finding_sentences(page->arena, finding));
        add_again(page, result, finding, typed);
    }
}
