/* One entry of cases/behaviours.json: a shader, its inputs, and what a program would expect of it. */
#pragma once

#include "plan/forms.h"

enum experiment_kind {
    EXPERIMENT_DIFFERS, /* counts the inputs whose output is not the expected one */
    EXPERIMENT_LEANS,   /* counts the errors on the side that the mean error is on */
    EXPERIMENT_BREAKS,  /* counts breaks of monotonicity */
};

/* Which of the set's inputs are looked at. */
enum experiment_scope {
    SCOPE_ALL,
    SCOPE_NORMAL,
    SCOPE_EXACT_RESULT,
    SCOPE_DENORMAL_INPUT,
    SCOPE_DENORMAL_RESULT,
};

/* Which differing outputs count. */
enum experiment_outputs {
    OUTPUTS_ANY,
    OUTPUTS_ONE,
    OUTPUTS_INPUT,
    OUTPUTS_ZERO_OR_INFINITY,
};

struct experiment {
    const char *name;
    unsigned ops;
    enum experiment_kind kind;
    const char *inputs;
    enum experiment_scope scope;
    const char *expression; /* NULL for the plain lowering; opaque(v) hides v from the compiler */
    bool abs;
    struct form *forms; /* each is run, and held against the shader with no form */
    size_t form_count;
    const char *reference; /* or an expression gives what is expected, */
    const char *expected;  /* or it is "input", "rounded" or a value */
    enum experiment_outputs outputs;
    bool try_precise;
    const char *found, *absent;
};

struct experiments {
    struct experiment *items;
    size_t count;
};

bool experiments_load(struct arena *arena, struct experiments *experiments, struct error *error);

/* The compute case for `expression`, or for the plain lowering where that is NULL. */
struct spec experiment_spec(struct arena *arena, const struct experiment *experiment, enum op op,
                            const char *expression, bool precise);
bool experiment_covers(const struct experiment *experiment, enum op op, uint64_t input);
bool experiment_counts(const struct experiment *experiment, enum op op, uint64_t input, uint64_t output,
                       uint64_t expected);
