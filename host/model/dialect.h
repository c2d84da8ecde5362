/* Direct3D's shader profiles: which contracts each is held to, and which instructions it allows. */
#pragma once

#include "contract/stage.h"
#include "model/instruction.h"

/* The syntax that one contract's documents give some profiles. */
struct dialect {
    const char *contract;
    const char **profiles;
    size_t profile_count;
    const char *title;
    enum stage stage; /* where its instructions run when no profile is named */
    unsigned ops;
    bool modifiers; /* _sat and _abs */
    const char
        *scalar_reads; /* the source is one scalar: these places of the swizzle, a case for each; or NULL */
    bool needs_replicate; /* a swizzle, where there is one, must repeat one selector */
    bool needs_swizzle;
};

struct dialects {
    struct dialect *items;
    size_t count;
};

bool dialects_load(struct arena *arena, struct dialects *dialects, struct error *error);

/* What a profile selects. */
struct profile {
    const char *contracts; /* as --contract takes them */
    unsigned ops;
    enum stage stage;
};

bool dialects_find_profile(struct arena *arena, const struct dialects *dialects, const char *name,
                           struct profile *profile, struct error *error);
/* NULL is any profile. */
bool dialect_has_profile(const struct dialect *dialect, const char *profile);
/* Says why the profile has no such op, and yields false. */
bool dialects_refuse_op(const struct dialects *dialects, const char *profile, enum op op,
                        struct error *error);

enum {
    DIALECT_MAX_MEANINGS = 4,
};

/* What the instruction means in a dialect that has its op, with its selectors made explicit. There are two
 * meanings where the documents disagree, and none, with an error, where they forbid it. */
size_t dialect_interpret(const struct dialect *dialect, const struct instruction *instruction,
                         struct instruction meanings[DIALECT_MAX_MEANINGS], struct error *error);
