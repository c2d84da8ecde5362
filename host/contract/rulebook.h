/* The clauses of one contract that apply to one op, in one reading and one case. */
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
    bool abs;                      /* the rules see the input's absolute value */
    const struct clause **clauses; /* the first that holds a pair's operands decides */
    size_t clause_count;
};

struct rulebook rulebook_select(struct arena *arena, const struct rulebook_params *params);

/* The pair as the rules see it. */
static inline struct pair rulebook_view(const struct rulebook *book, struct pair pair)
{
    return book->abs ? pair_at(pair, value_magnitude(op_format(book->params.op), pair.operands[ARG_X]))
                     : pair;
}

/* The clause that judges these operands, or NULL where they are unjudged. Where `last` is given, the answer
 * is the same for every x from the pair's to `*last`, which have one sign. */
const struct clause *rulebook_find(const struct rulebook *book, struct pair pair, uint64_t *last);
