#include "contract/rules.h"

#include "contract/loss.h"

static void add_clauses(struct rules *rules, const struct clause *clauses, size_t count)
{
    FOR_EACH (const struct clause, clause, clauses, count)
        if (rule_is_in_reading(clause->rule, rules->params.reading) &&
            (!clause->rule->when || (clause->rule->when & rules->params.controls)))
            rules->clauses[rules->clause_count++] = clause;
}

struct rules rules_select(struct arena *arena, const struct rules_params *params)
{
    const struct contract *contract = params->contract;
    struct rules rules = {.params = *params, .abs = contract->abs_ops & BIT(params->op)};
    struct clause *lost = NULL;
    size_t lost_count = 0;
    losses_add_clauses(arena, params->losses, params->op, rules.abs, &lost, &lost_count);
    rules.clauses =
        arena_alloc(arena, lost_count + contract->clause_counts[params->op], sizeof(const struct clause *));
    add_clauses(&rules, lost, lost_count);
    add_clauses(&rules, contract->clauses[params->op], contract->clause_counts[params->op]);
    return rules;
}

static bool has_sign(const struct operand_range *range, bool negative)
{
    return negative ? range->negative : range->positive;
}

const struct clause *rules_find(const struct rules *rules, struct pair pair, uint64_t *last)
{
    uint64_t sign = op_format(rules->params.op)->sign;
    struct pair seen = rules_view(rules, pair);
    uint64_t x = seen.operands[ARG_X];
    uint64_t a = seen.operands[ARG_A];
    uint64_t end = sign - 1;
    const struct clause *found = NULL;
    for (size_t i = 0; i < rules->clause_count && !found; i++) {
        const struct clause *clause = rules->clauses[i];
        if (!has_sign(&clause->operands[ARG_X], x & sign) || !has_sign(&clause->operands[ARG_A], a & sign) ||
            !magnitudes_hold(clause->operands[ARG_A].magnitudes, a & ~sign))
            continue;
        struct magnitudes inputs = clause_inputs(clause, rules->params.op, seen);
        found = magnitudes_hold(inputs, x & ~sign) ? clause : NULL;
        uint64_t edge = found ? inputs.last : inputs.first - 1;
        if (inputs.first <= inputs.last && inputs.last >= (x & ~sign) && edge < end)
            end = edge;
    }
    if (last)
        *last = (pair.operands[ARG_X] & sign) | end;
    return found && !found->rule->unjudged ? found : NULL;
}
