#include "contract/rulebook.h"

#include "contract/loss.h"

static void add_clauses(struct rulebook *book, const struct clause *clauses, size_t count)
{
    FOR_EACH (const struct clause, clause, clauses, count)
        if (rule_is_in_reading(clause->rule, book->params.reading) &&
            (!clause->rule->when || (clause->rule->when & book->params.controls)))
            book->clauses[book->clause_count++] = clause;
}

struct rulebook rulebook_select(struct arena *arena, const struct rulebook_params *params)
{
    const struct contract *contract = params->contract;
    struct rulebook book = {.params = *params, .abs = contract->abs_ops & BIT(params->op)};
    struct clause *lost = NULL;
    size_t lost_count = 0;
    losses_add_clauses(arena, params->losses, params->op, book.abs, &lost, &lost_count);
    book.clauses =
        arena_alloc(arena, lost_count + contract->clause_counts[params->op], sizeof(const struct clause *));
    add_clauses(&book, lost, lost_count);
    add_clauses(&book, contract->clauses[params->op], contract->clause_counts[params->op]);
    return book;
}

static bool has_sign(const struct operand_range *range, bool negative)
{
    return negative ? range->negative : range->positive;
}

const struct clause *rulebook_find(const struct rulebook *book, struct pair pair, uint64_t *last)
{
    uint64_t sign = op_format(book->params.op)->sign;
    struct pair seen = rulebook_view(book, pair);
    uint64_t x = seen.operands[ARG_X];
    uint64_t a = seen.operands[ARG_A];
    uint64_t end = sign - 1;
    const struct clause *found = NULL;
    for (size_t i = 0; i < book->clause_count && !found; i++) {
        const struct clause *clause = book->clauses[i];
        if (!has_sign(&clause->operands[ARG_X], x & sign) || !has_sign(&clause->operands[ARG_A], a & sign) ||
            !magnitudes_hold(clause->operands[ARG_A].magnitudes, a & ~sign))
            continue;
        struct magnitudes inputs = clause_inputs(clause, book->params.op, seen);
        found = magnitudes_hold(inputs, x & ~sign) ? clause : NULL;
        uint64_t edge = found ? inputs.last : inputs.first - 1;
        if (inputs.first <= inputs.last && inputs.last >= (x & ~sign) && edge < end)
            end = edge;
    }
    if (last)
        *last = (pair.operands[ARG_X] & sign) | end;
    return found && !found->rule->unjudged ? found : NULL;
}
