/* Writes a case's GLSL: the harness of each stage, from shaders/, around the code of the case. */
#pragma once

#include "shader/shader.h"

/* Sets `glsl` in the modules that the pipeline needs. */
bool source_generate(struct arena *arena, const struct shader_params *params,
                     struct shader_module modules[STAGE_COUNT], struct error *error);
