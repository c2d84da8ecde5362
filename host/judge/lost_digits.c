#include "judge/lost_digits.h"

#include "contract/allowed.h"

enum {
    /* Covers the rounding in result_is_below, and a bound that passes only one output in a few. */
    NEIGHBOURS = 4,
};

static uint64_t clamp(uint64_t value, struct candidates range)
{
    return value < range.first ? range.first : value > range.last ? range.last : value;
}

/* Roughly, by magnitude. It only guides the search, and each candidate is then judged exactly. */
static bool result_is_below(enum op op, uint64_t input, uint64_t output)
{
    const struct format *format = op_format(op);
    struct unpacked x = value_unpack(format, input);
    struct unpacked y = value_unpack(format, output);
    int degree = -op_function(op)->input_power;
    double factor = (double)y.significand * 0x1p-52;
    double product = (double)x.significand * 0x1p-52 * factor * (degree == 2 ? factor : 1);
    int exponent = x.exponent + y.exponent * degree;
    return product > 0 && (exponent >= 0 || (exponent >= -3 && product > (double)(1 << -exponent)));
}

/* The input whose result is nearest to the output. */
static uint64_t find_likeliest(enum op op, struct candidates inputs, uint64_t output)
{
    while (inputs.first < inputs.last) {
        uint64_t middle = inputs.first + (inputs.last - inputs.first) / 2;
        if (result_is_below(op, middle, output))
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
    uint64_t tries[3 + RULE_MAX_OUTPUTS] = {exact_rounded(book->params.op, rulebook_operand(book, input)),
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
    uint64_t likeliest = find_likeliest(book->params.op, inputs, output);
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
