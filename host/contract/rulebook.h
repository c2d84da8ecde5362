/* One reading of one contract, compiled for one op: it turns (input, output) into a verdict. */
#pragma once

#include "contract/contract.h"

struct rulebook_params {
    const struct contract *contract;
    const char *reading; /* NULL for a contract with none */
    enum op op;
    unsigned controls; /* the float controls that bind in the case */
    bool saturate;     /* the result is then clamped to [0, 1], with NaN going to 0 */
    unsigned losses;   /* bits of enum loss */
};

struct rulebook {
    struct rulebook_params params;
    bool abs;               /* the rules see the input's absolute value */
    struct clause *clauses; /* the first that holds an input decides */
    size_t clause_count;
    struct unary unary; /* the op, with the numerator that its answers are for */
    struct input_range overflowing, underflowing;
};

void rulebook_compile(struct arena *arena, const struct rulebook_params *params, struct rulebook *book);
/* The same book, for one numerator. It shares the clauses. */
struct rulebook rulebook_at(const struct rulebook *book, uint64_t numerator);

/* The input as the rules see it. */
uint64_t rulebook_operand(const struct rulebook *book, uint64_t input);
/* The clause that judges `input`, or NULL where it is unjudged. Where `last` is given, the answer is the
 * same for all inputs from `input` to `*last`, which have one sign. */
const struct clause *rulebook_find(const struct rulebook *book, uint64_t input, uint64_t *last);
