/* One Direct3D assembly instruction, such as "drcp_sat r0.xy, -r1_abs.zwxy", and what it means for a
 * register. */
#pragma once

#include "numeric/function.h"
#include "os/error.h"
#include "os/text.h"

enum {
    REGISTER_WORDS = 4,
};

struct instruction {
    enum op op;
    bool saturate, negate, abs;
    unsigned mask;                    /* bit i: the 32-bit word i is written */
    unsigned swizzle[REGISTER_WORDS]; /* a short one repeats its last selector */
    unsigned selectors;               /* how many were written; 1 makes the instruction scalar */
};

/* Refuses what no profile allows, such as a mask that splits a double. */
bool instruction_parse(const char *text, struct instruction *instruction, struct error *error);
/* With r0 and r1 as its registers. */
const char *instruction_text(struct arena *arena, const struct instruction *instruction);
/* Its part of a case's name, such as "asm.sat-xy.neg-abs-zwxy". */
const char *instruction_tag(struct arena *arena, const struct instruction *instruction);

/* A register holds four floats or two doubles: its components. */
unsigned instruction_components(const struct instruction *instruction);
bool instruction_writes(const struct instruction *instruction, unsigned component);
/* What the op gets for a component of the destination: selected from the source, with its modifiers applied.
 */
uint64_t instruction_operand(const struct instruction *instruction, const uint64_t *source,
                             unsigned component);
/* What a component of the destination holds beforehand: the harness starts it as the source's complement. */
uint64_t instruction_initial(const struct instruction *instruction, const uint64_t *source,
                             unsigned component);
