/* Direct3D's shader profiles: which contracts each is held to, and which instructions it allows. */
#pragma once

#include "model/api.h"
#include "model/instruction.h"

/* The ops and the syntax that one contract's documents give some profiles. */
struct dialect {
    const char *title, *contract;
    enum stage stage; /* where its instructions run when no profile is named */
    unsigned ops;
    /* Where the source is one scalar: the places of the swizzle that it may be, with a case for each. */
    const char *scalar_reads;
    bool modifiers;       /* _sat and _abs */
    bool needs_replicate; /* a swizzle, where there is one, must repeat one selector */
    bool needs_swizzle;
};

/* Whether its API's back end writes bytecode for a profile. Any can be translated to GLSL. */
enum bytecode_use {
    BYTECODE_NONE,
    BYTECODE_IF_NAMED,
    BYTECODE_ALWAYS,
};

struct profile {
    const char *name;
    enum api api;
    enum stage stage;
    unsigned major, minor; /* as its version token has them */
    unsigned dialects;     /* bits, by their place in `dialects` */
    enum bytecode_use bytecode;
};

enum {
    MINOR_SOFTWARE = 0xff, /* the minor version of vs_2_sw and vs_3_sw */
    DIALECT_MAX_MEANINGS = 4,
    /* What --profile runs where --op is not given: the ops that have an instruction's forms. */
    PROFILE_USUAL_OPS = BIT(OP_RCP) | BIT(OP_RSQ) | BIT(OP_DRCP),
};

/* An API's first profile gets the broad input set. Each list ends with a NULL name. */
extern const struct dialect dialects[];
extern const struct profile profiles[];
extern const char *const profile_names[];

/* NULL for any other name, or none. */
const struct profile *profile_find(const char *name);
/* Its bit in a set of profile_names. */
unsigned profile_bit(const struct profile *profile);
/* Those that the API's back end writes, as such a set. */
unsigned profiles_of(enum api api);
unsigned profile_ops(const struct profile *profile);
/* NULL is any profile. */
bool profile_has_dialect(const struct profile *profile, const struct dialect *dialect);
/* As --contract takes them. */
const char *profile_contracts(struct arena *arena, const struct profile *profile);
/* Refuses, with the reason, an op that it lacks. */
bool profile_check_ops(const struct profile *profile, unsigned ops, struct error *error);

/* What the instruction means in a dialect that has its op, with its selectors made explicit. There are two
 * meanings where the documents disagree, and none, with an error, where they forbid it. */
size_t dialect_interpret(const struct dialect *dialect, const struct instruction *instruction,
                         struct instruction meanings[DIALECT_MAX_MEANINGS], struct error *error);
