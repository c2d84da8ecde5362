/* One entry of cases/behaviours.json: a shader, its inputs, and what a program would expect of it. */
#pragma once

#include "run/forms.h"

enum survey_kind {
    SURVEY_DIFFERS, /* counts the inputs whose output is not the expected one */
    SURVEY_LEANS,   /* counts the errors on the side that the mean error is on */
    SURVEY_BREAKS,  /* counts breaks of monotonicity */
};

/* Which of the set's inputs are looked at. */
enum survey_scope {
    SCOPE_ALL,
    SCOPE_NORMAL,
    SCOPE_EXACT_RESULT,
    SCOPE_DENORMAL_INPUT,
    SCOPE_DENORMAL_RESULT,
};

/* Which differing outputs count. */
enum survey_sign {
    SIGN_ANY,
    SIGN_ONE,
    SIGN_INPUT,
    SIGN_ZERO_OR_INFINITY,
};

struct survey {
    const char *name;
    unsigned ops;
    enum survey_kind kind;
    const char *inputs;
    enum survey_scope scope;
    const char *expression; /* NULL for the plain lowering; opaque(v) hides v from the compiler */
    bool abs;
    struct form *forms; /* each is run, and held against the shader with no form */
    size_t form_count;
    const char *reference; /* or an expression gives what is expected, */
    const char *expected;  /* or it is "input", "rounded" or a value */
    enum survey_sign sign;
    bool try_precise;
    const char *found, *absent;
};

struct surveys {
    struct survey *items;
    size_t count;
};

bool surveys_load(struct arena *arena, struct surveys *surveys, struct error *error);

/* The compute case for `expression`, or for the plain lowering where that is NULL. */
struct spec survey_spec(struct arena *arena, const struct survey *survey, enum op op, const char *expression,
                        bool precise);
bool survey_covers(const struct survey *survey, enum op op, uint64_t input);
bool survey_counts(const struct survey *survey, enum op op, uint64_t input, uint64_t output,
                   uint64_t expected);
