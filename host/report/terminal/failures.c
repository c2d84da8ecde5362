#include "report/terminal/terminal.h"

#include "report/finding_text.h"

static void add_again(struct page *page, const struct result *result, const struct finding *finding,
                      const struct typed_arguments *typed)
{
    const char *again =
        explain_again(page->arena, result, finding->item, finding->verdict, finding->worst, typed);
    if (again)
        page_command(page, "       again: ", again);
    page_table(page);
}

void terminal_failures(struct page *page, const struct result *result, struct findings findings,
                       const struct typed_arguments *typed)
{
    FOR_EACH (const struct finding, finding, findings.items, findings.count) {
        page_printf(page, "\n");
        page_prose(
            page, STYLE_BAD, arena_printf(page->arena, "%-7s", finding_word(result, finding)),
            arena_printf(page->arena, "%s  %s  %s",
                         contract_label(page->arena, finding->contract->name, finding->verdict->reading),
                         finding->item->name, finding->rule));
        for (const struct fact *fact = finding_facts(page->arena, result, finding); fact->label; fact++)
            page_prose(page, STYLE_PLAIN, arena_printf(page->arena, "       %-10s", fact->label), fact->text);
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
