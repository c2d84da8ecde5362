/* From a case to GLSL, and on to SPIR-V. */
#pragma once

#include "device/backend.h"
#include "device/vulkan/harness.h"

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

/* A fault in the user's own GLSL is a usage error that points into their text. The device says which
 * widths must share a float control. */
bool shader_build(struct arena *arena, const struct program_params *params, const struct device *device,
                  struct shader *shader, struct error *error);

/* Why the device can't run the shader, or NULL if it can. */
const char *shader_skip_reason(struct arena *arena, const struct shader *shader, const struct device *device);
