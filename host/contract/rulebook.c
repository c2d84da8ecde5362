#include "contract/rulebook.h"

#include "contract/loss.h"

static bool rule_applies(const struct rule *rule, const struct rulebook_params *params)
{
    return rule_is_in_reading(rule, params->reading) && (rule->ops & BIT(params->op)) &&
           (!rule->when || (rule->when & params->controls));
}

void rulebook_compile(struct arena *arena, const struct rulebook_params *params, struct rulebook *book)
{
    const struct contract *contract = params->contract;
    *book = (struct rulebook){.params = *params, .abs = contract->abs_ops & BIT(params->op)};
    losses_add_clauses(arena, params->losses, params->op, book->abs, &book->clauses, &book->clause_count);
    struct error checked_when_read;
    for (size_t i = 0; i < contract->rule_count; i++)
        if (rule_applies(&contract->rules[i], params))
            (void)clauses_add(arena, &contract->rules[i], params->op, book->abs, &book->clauses,
                              &book->clause_count, &checked_when_read);
    *book = rulebook_at(book, op_format(params->op)->one);
}

struct rulebook rulebook_at(const struct rulebook *book, uint64_t numerator)
{
    struct rulebook fixed = *book;
    fixed.unary = unary_of(book->params.op, numerator);
    fixed.overflowing = inputs_beyond(fixed.unary, true);
    fixed.underflowing = inputs_beyond(fixed.unary, false);
    return fixed;
}

uint64_t rulebook_operand(const struct rulebook *book, uint64_t input)
{
    return book->abs ? value_magnitude(op_format(book->params.op), input) : input;
}

/* The clause's inputs under the book's numerator. False if it has none. */
static bool inputs_of(const struct rulebook *book, const struct clause *clause, uint64_t *first,
                      uint64_t *last)
{
    uint64_t sign = op_format(book->params.op)->sign;
    uint64_t numerator = book->unary.numerator & ~sign;
    const struct input_range *numerators = &clause->numerators;
    const struct input_range *beyond = clause->overflows    ? &book->overflowing
                                       : clause->underflows ? &book->underflowing
                                                            : NULL;
    *first = beyond ? (clause->first & sign) | beyond->first : clause->first;
    *last = beyond && beyond->last < (clause->last & ~sign) ? (clause->first & sign) | beyond->last
                                                            : clause->last;
    return *first <= *last && numerator >= numerators->first && numerator <= numerators->last &&
           (book->unary.numerator & sign ? numerators->negative : numerators->positive);
}

const struct clause *rulebook_find(const struct rulebook *book, uint64_t input, uint64_t *last)
{
    uint64_t operand = rulebook_operand(book, input);
    uint64_t end = operand | (op_format(book->params.op)->sign - 1);
    const struct clause *found = NULL;
    for (size_t i = 0; i < book->clause_count && !found; i++) {
        const struct clause *clause = &book->clauses[i];
        uint64_t from = 0;
        uint64_t to = 0;
        if (!inputs_of(book, clause, &from, &to))
            continue;
        if (from > operand) {
            end = from - 1 < end ? from - 1 : end;
        } else if (to >= operand) {
            end = to < end ? to : end;
            found = clause;
        }
    }
    if (last)
        *last = end + (input - operand);
    return found && !found->rule->unjudged ? found : NULL;
}
