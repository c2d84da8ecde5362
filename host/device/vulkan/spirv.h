/* The little that is read from SPIR-V, or added to it, without glslang. */
#pragma once

#include "device/vulkan/shader.h"

/* What the module's capabilities need of a device, as bits of enum feature. */
unsigned spirv_features(const struct shader_module *module);
/* Whether it holds the function's instruction. */
bool spirv_has_operation(const struct shader_module *module, const struct function *function);
/* The numbers of SPV_KHR_float_controls, for any control but CONTROL_NO_FAST_MATH. */
uint32_t spirv_control_mode(enum control control);
uint32_t spirv_control_capability(enum control control);
/* Declares such a mode for one more width. glslang keeps only one declaration of each mode. */
void spirv_add_control(struct arena *arena, enum control control, unsigned bits,
                       struct shader_module *module);
/* Declares FPFastMathDefault None for floats of this width. Its operand is a type, which GLSL can't name. */
void spirv_forbid_fast_math(struct arena *arena, unsigned bits, struct shader_module *module);
