#include "contract/rulebook.h"

static bool rule_applies(const struct rule *rule, const struct rulebook_params *params)
{
    return rule_is_in_reading(rule, params->reading) && (rule->ops & BIT(params->op)) &&
           (!rule->when || (rule->when & params->controls));
}

void rulebook_compile(struct arena *arena, const struct rulebook_params *params, struct rulebook *book)
{
    const struct contract *contract = params->contract;
    *book = (struct rulebook){.params = *params, .abs = contract->abs_ops & BIT(params->op)};
    struct error checked_when_read;
    for (size_t i = 0; i < contract->rule_count; i++)
        if (rule_applies(&contract->rules[i], params))
            (void)clauses_add(arena, &contract->rules[i], params->op, book->abs, &book->clauses,
                              &book->clause_count, &checked_when_read);
}

uint64_t rulebook_operand(const struct rulebook *book, uint64_t input)
{
    return book->abs ? value_magnitude(op_format(book->params.op), input) : input;
}

const struct clause *rulebook_find(const struct rulebook *book, uint64_t input, uint64_t *last)
{
    uint64_t operand = rulebook_operand(book, input);
    uint64_t end = operand | (op_format(book->params.op)->sign - 1);
    const struct clause *found = NULL;
    for (size_t i = 0; i < book->clause_count && !found; i++) {
        const struct clause *clause = &book->clauses[i];
        if (clause->first > operand) {
            end = clause->first - 1 < end ? clause->first - 1 : end;
        } else if (clause->last >= operand) {
            end = clause->last < end ? clause->last : end;
            found = clause;
        }
    }
    if (last)
        *last = end + (input - operand);
    return found && !found->rule->unjudged ? found : NULL;
}
