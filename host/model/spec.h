/* What makes one case: all that its shader is generated from. */
#pragma once

#include "model/profile.h"

enum operand {
    OPERAND_STORAGE,
    OPERAND_UNIFORM,
    OPERAND_PUSH,
    OPERAND_CONSTANT,
};

extern const char *const operand_names[];

enum {
    MAX_CONSTANTS = 1024, /* in one shader */
};

#define LOWERING_PLAIN "plain"
#define LOWERING_CUSTOM "custom"
#define EXPONENTS "exponents" /* the last part of such a case's name, and its input set */

struct spec {
    enum op op;
    enum stage stage;
    const char *lowering;   /* LOWERING_PLAIN, LOWERING_CUSTOM or the names of guards, joined by '+' */
    const char *expression; /* other than plain: GLSL in the scalar x, or */
    const char *function;   /* GLSL that defines f(x) */
    bool abs;               /* the built-in lowering takes the absolute value first */
    unsigned width;         /* of the vector, from 1 to 4 */
    unsigned controls;      /* bits of enum control */
    enum operand operand;
    bool relaxed;            /* RelaxedPrecision */
    const char *instruction; /* in Direct3D assembly, or NULL for the op alone */
    const char *profile;     /* it is real bytecode of this Direct3D profile; NULL for Vulkan */
    bool picture;            /* max(result, 1) goes as a colour through a pixel shader, to an 8-bit target */
    bool exponents;          /* a quotient's primary shader again, on the set of every exponent */
    bool as_driver;          /* the lowering is held to the rules of float controls, like the bare op */
    bool pass_through;       /* a plain case that returns its operand, to test the harness alone */
    bool passes_numerator;   /* and then a quotient's numerator, in place of its divisor */
};

/* The plain lowering at the stage's fastest width, with nothing else set. */
struct spec spec_plain(enum op op, enum stage stage);
/* The same in a profile's bytecode, which works on one register. */
struct spec spec_bytecode(enum op op, const struct profile *profile);
/* The stable dotted name, such as "rsq.vertex.plain.abs.szinp". It leaves out what is as in spec_plain. */
const char *spec_name(struct arena *arena, const struct spec *spec);

/* Of a spec that spec_check accepts; all zero where it has none. */
struct instruction spec_instruction(const struct spec *spec);

/* The operation and nothing else, so that a failure is the driver's alone. */
bool spec_is_bare(const struct spec *spec);
/* That, or a lowering that is to be judged as if it were. */
bool spec_stands_for_op(const struct spec *spec);
/* Those of its float controls whose promises reach from its input to its output. */
unsigned spec_binding_controls(const struct spec *spec);
/* Whether a shader can be made of it, as one read from a result might not. */
bool spec_check(const struct spec *spec, struct error *error);
