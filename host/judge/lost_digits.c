#include "judge/lost_digits.h"

#include "contract/allowed.h"

#include <math.h>
#include <string.h>

enum {
    /* Covers a bound that passes only one output in a few. */
    NEIGHBOURS = 4,
};

static uint64_t clamp(uint64_t value, struct candidates range)
{
    return value < range.first ? range.first : value > range.last ? range.last : value;
}

/* The candidate that is nearest to a magnitude. */
static uint64_t nearest(const struct format *format, double size, struct candidates range)
{
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    bits = value_magnitude(&formats[BINARY64], bits);
    if (format->bits < 64 && bits) {
        /* Twice the value in steps of the format, rounded down, and then half of that, rounded up. */
        struct unpacked number = value_unpack(&formats[BINARY64], bits);
        int biased = number.exponent + format->max_exponent;
        int dropped = 51 - (int)format->fraction_bits + (biased < 1 ? 1 - biased : 0);
        bits = ((uint64_t)(biased < 1 ? 0 : biased - 1) << format->fraction_bits) +
               (dropped < 64 ? ((number.significand >> dropped) + 1) >> 1 : 0);
    }
    return clamp((bits < format->infinity ? bits : format->infinity) | (range.first & format->sign), range);
}

static double result_size(const struct function *function, const struct format *format, uint64_t numerator,
                          uint64_t input)
{
    double a = function->takes_numerator ? fabs(value_to_double(format, numerator)) : 1;
    double x = fabs(value_to_double(format, input));
    double root = function->input_power % 2 ? x : sqrt(x);
    return function_rises(function) ? root : a / root;
}

void lost_digits_guess(enum op op, const struct candidates candidates[ROLE_COUNT],
                       uint64_t values[ROLE_COUNT])
{
    const struct format *format = op_format(op);
    const struct function *function = op_function(op);
    double a = function->takes_numerator ? fabs(value_to_double(format, values[ROLE_NUMERATOR])) : 1;
    double y = fabs(value_to_double(format, values[ROLE_OUTPUT]));
    double power = function->input_power % 2 ? y : y * y;
    values[ROLE_INPUT] =
        nearest(format, function_rises(function) ? power : a / power, candidates[ROLE_INPUT]);
    if (function->takes_numerator)
        values[ROLE_NUMERATOR] = nearest(format, y * fabs(value_to_double(format, values[ROLE_INPUT])),
                                         candidates[ROLE_NUMERATOR]);
    values[ROLE_OUTPUT] =
        nearest(format, result_size(function, format, values[ROLE_NUMERATOR], values[ROLE_INPUT]),
                candidates[ROLE_OUTPUT]);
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

/* Whether one clause holds all the operands, and no output is near its bound for any of them. The margins are
 * far above the host's rounding, and keep clear of flushes and overflows. */
static bool is_out_of_reach(const struct rulebook *book, struct candidates numerators,
                            struct candidates inputs, struct candidates outputs)
{
    const struct format *format = op_format(book->params.op);
    const struct function *function = op_function(book->params.op);
    uint64_t last = 0;
    const struct clause *clause = rulebook_find(book, inputs.first, &last);
    if (!clause || !clause->bound.kind || clause->output_count || last < inputs.last)
        return false;
    uint64_t least_numerator = value_magnitude(format, numerators.first);
    uint64_t span = numerators.last - numerators.first;
    FOR_EACH (const struct clause, other, book->clauses, span ? book->clause_count : 0)
        if (other->numerators.first - 1 - least_numerator < span ||
            other->numerators.last - least_numerator < span)
            return false;
    double ends[] = {result_size(function, format, numerators.first,
                                 function_rises(function) ? inputs.first : inputs.last),
                     result_size(function, format, numerators.last,
                                 function_rises(function) ? inputs.last : inputs.first)};
    const struct bound *bound = &clause->bound;
    double least = 0;
    double most = 0;
    bound_amount_range(bound, &least, &most);
    double reach = 0x1p-48 + (bound_is_in_ulps(bound) ? fmax(most, 1) / (double)bound->unit->smallest_normal
                              : bound->kind == BOUND_RELATIVE ? most
                                                              : 2 * most);
    double limit = ldexp(1, bound->unit->max_exponent - 4);
    return reach < 0.5 && ends[0] > 1 / limit && ends[1] < limit &&
           (value_is_nan(format, outputs.first) ||
            fabs(value_to_double(format, outputs.first)) > ends[1] * (1 + reach) ||
            fabs(value_to_double(format, outputs.last)) < ends[0] * (1 - reach));
}

/* Between the numerators that give the output with the two ends of the divisors, each has a divisor that
 * comes near it. Those at both ends are tried, as the smallest may be too coarse. */
bool lost_digits_explain_quotient(const struct rulebook *book, struct candidates numerators,
                                  struct candidates inputs, struct candidates outputs, uint64_t output)
{
    if (is_out_of_reach(book, numerators, inputs, outputs))
        return false;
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
