/* The sizes on which the shaders of shaders/ and the host must agree. See docs/architecture.md. */
#pragma once

#include "model/spec.h"

enum {
    SHADER_GROUP_SIZE = 128,       /* the most that every device takes */
    SHADER_TARGET_SIDE = 256,      /* graphics stages draw into a square of this many pixels, row by row */
    SHADER_ITEM_BYTES = 16,        /* one pixel of it: R32G32B32A32_UINT */
    SHADER_UNIFORM_BYTES = 16384,  /* the largest uniform buffer that every device takes */
    SHADER_PUSH_VALUE_OFFSET = 32, /* push constants: a uint index at 0, and one vector here */
};

/* How many values one invocation takes, and how many the host pads a batch to a multiple of. */
size_t harness_item_values(const struct spec *spec);
size_t harness_granule(const struct spec *spec);
/* The most values in one submit, a multiple of the granule. */
size_t harness_batch_limit(const struct spec *spec);
