/* From a case to GLSL, and on to SPIR-V. docs/architecture.md describes the harness that the host must match.
 */
#pragma once

#include "model/device.h"
#include "model/spec.h"

enum {
    SHADER_GROUP_SIZE = 128,       /* the most that every device takes */
    SHADER_TARGET_SIDE = 256,      /* graphics stages draw into a square of this many pixels, row by row */
    SHADER_ITEM_BYTES = 16,        /* one pixel of it: R32G32B32A32_UINT */
    SHADER_UNIFORM_BYTES = 16384,  /* the largest uniform buffer that every device takes */
    SHADER_PUSH_VALUE_OFFSET = 32, /* push constants: a uint index at 0, and one vector here */
    SHADER_MAX_CONSTANTS = 1024,
};

struct shader_module {
    const char *glsl; /* NULL where the pipeline has no such stage */
    uint32_t *words;
    size_t word_count;
};

struct shader {
    struct spec spec;
    struct shader_module modules[STAGE_COUNT];
    unsigned features; /* what a device needs to run it, as bits of enum feature */
    uint64_t digest;   /* of its GLSL */
};

struct shader_params {
    const struct spec *spec;
    const struct device *device; /* for the widths that must share a float control */
    const uint64_t *constants;   /* the inputs, where the operand is a constant */
    size_t constant_count;
};

/* A fault in the user's own GLSL is a usage error that points into their text. */
bool shader_build(struct arena *arena, const struct shader_params *params, struct shader *shader,
                  struct error *error);

/* Why the device can't run the shader, or NULL if it can. */
const char *shader_obstacle(struct arena *arena, const struct shader *shader, const struct device *device);

/* How many values one invocation takes, and how many the host pads a batch to a multiple of. */
size_t shader_item_values(const struct spec *spec);
size_t shader_granule(const struct spec *spec);
/* The most values in one submit, a multiple of the granule. */
size_t shader_batch_limit(const struct spec *spec);
