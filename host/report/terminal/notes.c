/* Behaviours and advice. */
#include "report/terminal/terminal.h"

static void add_behaviours(struct page *page, const struct result *result)
{
    if (result->behaviour_count)
        page_styled(page, STYLE_HEADING, "\nBehaviours: legal, and apt to surprise\n");
    for (size_t i = 0; i < result->behaviour_count; i++) {
        const struct behaviour *behaviour = &result->behaviours[i];
        page_printf(page, "  %s: %s", behaviour->name, behaviour->summary);
        if (behaviour->reason)
            page_printf(page, " (%s)\n", behaviour->reason);
        else
            page_printf(page, " (%s of %s%s%s)\n", explain_count(page->arena, behaviour->count),
                        explain_count(page->arena, behaviour->tested), behaviour->example ? "; " : "",
                        behaviour->example ? behaviour->example : "");
    }
}

static bool same_guard(const struct advice *a, const struct advice *b)
{
    return a->op == b->op && text_equal(a->expression, b->expression);
}

static void add_advice(struct page *page, const struct result *result)
{
    bool headed = false;
    for (size_t i = 0; i < result->advice_count; i++) {
        const struct advice *advice = &result->advice[i];
        struct text labels = {0};
        bool first = true;
        for (size_t j = 0; first && j < result->advice_count; j++) {
            first = j >= i || !same_guard(advice, &result->advice[j]);
            if (j >= i && same_guard(advice, &result->advice[j]))
                text_join(&labels, ", ",
                          contract_label(page->arena, result->advice[j].contract, result->advice[j].reading));
        }
        const char *label = text_finish(&labels, page->arena);
        if (!first)
            continue;
        if (!headed)
            page_styled(page, STYLE_HEADING,
                        "\nGuards: GLSL that was run here, and meets what a direct translation misses\n");
        headed = true;
        page_printf(page, "  %s for %s", op_names[advice->op], label);
        if (!advice->lowering)
            page_printf(page, ": none of the guards meets it\n");
        else
            page_printf(page, " (%s; %s): %s\n", advice->lowering, advice->description, advice->expression);
    }
}

void terminal_notes(struct page *page, const struct result *result)
{
    add_behaviours(page, result);
    add_advice(page, result);
}

void terminal_note_counts(struct page *page, const struct result *result, const char *before)
{
    size_t behaviours = 0;
    size_t guards = 0;
    for (size_t i = 0; i < result->behaviour_count; i++)
        behaviours += result->behaviours[i].observed;
    for (size_t i = 0; i < result->advice_count; i++)
        guards += result->advice[i].lowering != NULL;
    if (before || guards)
        page_prose(page, STYLE_PLAIN, "",
                   arena_printf(page->arena, "%s%s%s", before ? before : "", before && guards ? " " : "",
                                guards ? "A guard is shader code that mends a miss." : ""));
    if (behaviours || guards)
        page_row(
            page, STYLE_PLAIN,
            arena_printf(
                page->arena,
                "To see %zu behaviour%s (legal surprises) and %zu guard%s: rcpcheck report --verbose RESULT",
                behaviours, behaviours == 1 ? "" : "s", guards, guards == 1 ? "" : "s"));
    page_table(page);
}
