/* GLSL to SPIR-V, through glslang, with no optimiser. */
#pragma once

#include "device/vulkan/shader.h"

enum {
    COMPILE_USER_SOURCE = 1, /* the source number, in a #line, of text that the user wrote */
};

/* Sets the module's words from its GLSL. Messages about `user_text`, if given, quote its lines. */
bool compile_glsl(struct arena *arena, enum stage stage, const char *user_text, struct shader_module *module,
                  struct error *error);
