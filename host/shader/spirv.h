/* The little that is read from SPIR-V, or added to it, without glslang. */
#pragma once

#include "shader/shader.h"

/* What the module's capabilities need of a device, as bits of enum feature. */
unsigned spirv_features(const struct shader_module *module);
/* Whether it holds an InverseSqrt (`root`), or else an OpFDiv. */
bool spirv_has_operation(const struct shader_module *module, bool root);
/* Declares FPFastMathDefault None for floats of this width. Its operand is a type, which GLSL can't name. */
void spirv_forbid_fast_math(struct arena *arena, unsigned bits, struct shader_module *module);
