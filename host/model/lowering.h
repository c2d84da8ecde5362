/* The named lowerings of cases/lowerings.json: guards that translators put around an op. */
#pragma once

#include "model/spec.h"

struct lowering {
    const char *name, *description;
    unsigned ops;
    const char *expression; /* with ${...} slots */
    bool last_resort;       /* slow to try, so advice does only where no reading of a contract is met */
};

/* Simplest first. A name may stand several times, for different ops. */
struct lowerings {
    struct lowering *items;
    size_t count;
};

bool lowerings_load(struct arena *arena, struct lowerings *lowerings, struct error *error);
/* The ops that all of a list of names serve, as bits; none, with an error, for a list that makes no sense.
 * Commas part the names, or '+' as in the name of a case. */
unsigned lowerings_ops(struct arena *arena, const struct lowerings *lowerings, const char *list,
                       struct error *error);
/* Applies each of such a list in turn. False where one has no form for the spec's op. */
bool lowerings_apply(struct arena *arena, const struct lowerings *lowerings, const char *list,
                     struct spec *spec);

/* Whether it goes around a result, and does not compute its own. */
bool lowering_wraps(const struct lowering *lowering);
/* Puts the guard around a plain spec, or around the guards that it has. */
void lowering_apply(struct arena *arena, const struct lowering *lowering, struct spec *spec);
