#include "judge/lost_digits.h"

#include "contract/allowed.h"

enum {
    /* Covers a bound that passes only one output in a few. */
    NEIGHBOURS = 4,
};

static uint64_t clamp(uint64_t value, struct candidates range)
{
    return value < range.first ? range.first : value > range.last ? range.last : value;
}

/* The input whose result is nearest to the output. It only guides the search: each candidate is judged
 * exactly. */
static uint64_t find_likeliest(struct unary unary, struct candidates inputs, uint64_t output)
{
    const struct format *format = op_format(unary.op);
    bool rises = function_rises(op_function(unary.op));
    if (!value_is_finite(format, output))
        return inputs.first;
    while (inputs.first < inputs.last) {
        uint64_t middle = inputs.first + (inputs.last - inputs.first) / 2;
        uint64_t size = value_magnitude(format, middle);
        if (exact_exists(unary, size) &&
            rises != (exact_error_relative(unary, size,
                                           value_magnitude(format, output) | unary_sign(unary, size)) > 0))
            inputs.last = middle;
        else
            inputs.first = middle + 1;
    }
    return inputs.first;
}

/* What a clause allows is a few listed values, zeros and infinities, and a run around the exact result. */
static bool allows_some(const struct rulebook *book, const struct clause *clause, uint64_t input,
                        struct candidates outputs, uint64_t output)
{
    const struct format *format = op_format(book->params.op);
    if (clause_allows(book, clause, input, output))
        return true;
    if (outputs.first == outputs.last)
        return false;
    uint64_t tries[3 + RULE_MAX_OUTPUTS] = {exact_rounded(book->unary, rulebook_operand(book, input)),
                                            outputs.first, outputs.last};
    for (size_t i = 0; i < clause->output_count; i++)
        tries[3 + i] = value_magnitude(format, clause->outputs[i].value) | (output & format->sign);
    for (size_t i = 0; i < 3 + clause->output_count; i++)
        if (clause_allows(book, clause, input, clamp(tries[i], outputs)))
            return true;
    return false;
}

static bool clause_explains(const struct rulebook *book, const struct clause *clause,
                            struct candidates inputs, struct candidates outputs, uint64_t output)
{
    uint64_t likeliest = find_likeliest(book->unary, inputs, output);
    uint64_t first = likeliest - inputs.first > NEIGHBOURS ? likeliest - NEIGHBOURS : inputs.first;
    uint64_t last = inputs.last - likeliest > NEIGHBOURS ? likeliest + NEIGHBOURS : inputs.last;
    for (uint64_t step = 0; step <= last - first; step++) {
        uint64_t input = first + (likeliest - first + step) % (last - first + 1);
        if (allows_some(book, clause, input, outputs, output))
            return true;
    }
    return (inputs.first < first && allows_some(book, clause, inputs.first, outputs, output)) ||
           (inputs.last > last && allows_some(book, clause, inputs.last, outputs, output));
}

bool lost_digits_explain(const struct rulebook *book, struct candidates inputs, struct candidates outputs,
                         uint64_t output)
{
    for (struct candidates piece = inputs;; piece.first = piece.last + 1) {
        const struct clause *clause = rulebook_find(book, piece.first, &piece.last);
        piece.last = clamp(piece.last, inputs);
        if (!clause || clause_explains(book, clause, piece, outputs, output))
            return true;
        if (piece.last == inputs.last)
            return false;
    }
}

/* The first numerator whose result for this divisor is no smaller than the output, or else the last. */
static uint64_t first_to_reach(enum op op, struct candidates numerators, uint64_t input, uint64_t output)
{
    const struct format *format = op_format(op);
    while (numerators.first < numerators.last) {
        uint64_t middle = numerators.first + (numerators.last - numerators.first) / 2;
        if (value_magnitude(format, exact_rounded(unary_of(op, middle), input)) <
            value_magnitude(format, output))
            numerators.first = middle + 1;
        else
            numerators.last = middle;
    }
    return numerators.first;
}

/* Between the numerators that give the output with the two ends of the divisors, each has a divisor that
 * comes near it. Those at both ends are tried, as the smallest may be too coarse. */
bool lost_digits_explain_quotient(const struct rulebook *book, struct candidates numerators,
                                  struct candidates inputs, struct candidates outputs, uint64_t output)
{
    if (numerators.first == numerators.last)
        return lost_digits_explain(book, inputs, outputs, output);
    const uint64_t reach = 4 * NEIGHBOURS;
    const uint64_t ends[] = {first_to_reach(book->params.op, numerators, inputs.first, output),
                             first_to_reach(book->params.op, numerators, inputs.last, output)};
    FOR_EACH (const uint64_t, end, ends, COUNT_OF(ends)) {
        uint64_t first = *end - numerators.first > reach ? *end - reach : numerators.first;
        uint64_t last = numerators.last - *end > reach ? *end + reach : numerators.last;
        for (uint64_t step = 0; step <= last - first; step++) {
            struct rulebook fixed = rulebook_at(book, first + step);
            if (lost_digits_explain(&fixed, inputs, outputs, output))
                return true;
        }
    }
    return false;
}
