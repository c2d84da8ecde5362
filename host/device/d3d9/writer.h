/* Bytecode of shader models 1 to 3. The vertex has its position in v0, the operands in v1, and in v2 what an
 * instruction's destination holds beforehand: these models have no integers to work that out with. */
#pragma once

#include "device/d3d/bytecode.h"

struct bytecodes d3d9_write(struct arena *arena, const struct spec *spec);
