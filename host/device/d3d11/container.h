/* The DXBC container: a shader's tokens, its signatures and its needs, under a checksum. */
#pragma once

#include "device/d3d/bytecode.h"

enum system_value {
    SYSTEM_NONE = 0,
    SYSTEM_POSITION = 1,
    SYSTEM_VERTEX_ID = 6,
};

/* One register of a signature. Its number is its place in the list, which a NULL name ends. */
struct element {
    const char *name;
    enum system_value system_value;
    bool is_float;
    unsigned mask;
    unsigned usage; /* the components that are read, of an input; that are never written, of an output */
};

struct container {
    const struct element *inputs, *outputs;
    bool extended;     /* it has tokens that Direct3D 10 lacks */
    uint32_t features; /* D3D_SHADER_FEATURE_* */
};

/* Replaces the bare tokens with the whole container. */
void container_wrap(struct arena *arena, const struct container *container, struct bytecode *bytecode);
