/* The named lowerings of cases/lowerings.json: guards that translators put around an op. */
#pragma once

#include "model/spec.h"

struct lowering {
    const char *name, *description;
    unsigned ops;
    const char *expression; /* with ${...} slots */
};

/* Simplest first. A name may stand several times, for different ops. */
struct lowerings {
    struct lowering *items;
    size_t count;
};

bool lowerings_load(struct arena *arena, struct lowerings *lowerings, struct error *error);
/* The ops that the name serves, as bits; none, with an error, for an unknown name. */
unsigned lowerings_ops(const struct lowerings *lowerings, const char *name, struct error *error);
const struct lowering *lowerings_find(const struct lowerings *lowerings, const char *name, enum op op);

/* Puts the guard around a plain spec. */
void lowering_apply(struct arena *arena, const struct lowering *lowering, struct spec *spec);
