/* Judges a span of (input, output) pairs against several rulebooks at once, and measures its errors. */
#pragma once

#include "contract/rulebook.h"
#include "judge/measurement.h"

struct judge {
    enum op op;
    struct rulebook *books; /* one for each verdict */
    size_t book_count;
    const struct screen *screen; /* NULL for the fastest; it changes no figure */
    /* Optional: asked about each pair that fails the book at `index`. If true, that book leaves it unjudged.
     */
    bool (*excuse)(void *context, const struct rulebook *book, size_t index, uint64_t position);
    void *excuse_context;
};

struct span {
    uint64_t begin; /* the position of the first pair in the input sequence */
    size_t count;
    const void *inputs, *outputs; /* arrays of the op's own width */
    uint64_t watched;             /* a NaN to look out for, such as a poison, or 0 */
    uint64_t first_input;         /* with NULL for `inputs`, they are consecutive bits from here */
    const void *numerators;       /* of a quotient: an array like those, or NULL where all are `numerator` */
    uint64_t numerator;
};

/* Joins the span on to `total`, which has a verdict for each book. Safe to call from several threads, each
 * with its own arena and total. Returns whether an output has the very bits of `watched`. */
bool judge_span(struct arena *arena, const struct judge *judge, const struct span *span,
                struct measurement *total);

/* An empty measurement, with the judge's verdicts. */
struct measurement *judge_measurement(struct arena *arena, const struct judge *judge);
/* Fills in each failure's allowed outputs, and sets each verdict's status from its counts. */
void judge_conclude(struct arena *arena, const struct judge *judge, struct measurement *measurement);
