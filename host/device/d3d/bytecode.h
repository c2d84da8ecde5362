/* A case as Direct3D bytecode, with its assembly beside it. It needs no Windows. */
#pragma once

#include "model/spec.h"

enum {
    ITEM_BYTES = 16,   /* one invocation takes one register */
    TARGET_SIDE = 512, /* item i is drawn as a point, at pixel i of a square target */
    THREADS_IN_GROUP = 64,
};

struct bytecode {
    const char *profile; /* NULL where the case has no such stage */
    uint32_t *words;
    size_t word_count;
    const char *assembly; /* a line for each instruction, with its tokens */
};

struct bytecodes {
    struct bytecode stages[STAGE_COUNT];
};

/* Of a spec that has a profile. */
struct bytecodes bytecodes_write(struct arena *arena, const struct spec *spec);
/* What a result holds of it. */
uint64_t bytecode_digest(const struct bytecode *bytecode);
