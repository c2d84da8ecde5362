/* Behaviours and advice. */
#include "report/terminal.h"

static bool is_shown(const struct behaviour *behaviour, bool verbose)
{
    return verbose || behaviour->observed;
}

static void add_behaviours(struct page *page, const struct result *result, bool verbose)
{
    const struct behaviour *end = result->behaviours + result->behaviour_count;
    bool headed = false;
    for (const struct behaviour *behaviour = result->behaviours, *next; behaviour < end; behaviour = next) {
        /* One behaviour's ops follow each other, and share a line where they agree. */
        unsigned ops = BIT(behaviour->spec.op);
        for (next = behaviour + 1; !verbose && next < end && text_equal(next->summary, behaviour->summary);
             next++)
            ops |= BIT(next->spec.op);
        if (!is_shown(behaviour, verbose))
            continue;
        if (!headed)
            page_styled(page, STYLE_HEADING, "\nBehaviours: legal, and apt to surprise\n");
        headed = true;
        struct text names = {0};
        names_add_set(&names, op_names, ops, ", ");
        page_printf(page, "  %s: %s", verbose ? behaviour->name : text_string(&names), behaviour->summary);
        text_free(&names);
        if (behaviour->reason)
            page_printf(page, " (%s)", behaviour->reason);
        else
            page_printf(page, " (%s of %s%s%s)", explain_count(page->arena, behaviour->count),
                        explain_count(page->arena, behaviour->tested), behaviour->example ? "; " : "",
                        behaviour->example ? behaviour->example : "");
        page_printf(page, "\n");
    }
}

static bool same_guard(const struct advice *a, const struct advice *b)
{
    return a->op == b->op && text_equal(a->expression, b->expression);
}

static void add_advice(struct page *page, const struct result *result, bool verbose)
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
        if (!first || (!advice->lowering && !verbose))
            continue;
        if (!headed)
            page_styled(page, STYLE_HEADING,
                        "\nAdvice: guards that were run here, and meet what the plain lowering misses\n");
        headed = true;
        page_printf(page, "  %s for %s", op_names[advice->op], label);
        if (!advice->lowering)
            page_printf(page, ": none of the guards meets it\n");
        else
            page_printf(page, " (%s%s%s): %s\n", advice->lowering, verbose ? "; " : "",
                        verbose ? advice->description : "", advice->expression);
    }
}

void terminal_notes(struct page *page, const struct result *result, bool verbose)
{
    add_behaviours(page, result, verbose);
    add_advice(page, result, verbose);
}
