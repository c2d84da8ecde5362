/* Writes a case's GLSL: the harness of each stage, from shaders/, around the code of the case. */
#pragma once

#include "device/vulkan/shader.h"

/* Sets `glsl` in the modules that the pipeline needs. */
bool glsl_write_modules(struct arena *arena, const struct program_params *params, const struct device *device,
                        struct shader_module modules[STAGE_COUNT], struct error *error);
