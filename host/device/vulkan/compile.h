/* GLSL to SPIR-V, through glslang, with no optimiser. */
#pragma once

#include "device/vulkan/shader.h"

enum {
    COMPILE_USER_SOURCE = 1, /* the source number, in a #line, of text that the user wrote */
};

/* Sets the module's words from its GLSL. Messages about `user_text`, if given, quote its lines. */
bool compile_glsl(struct arena *arena, enum stage stage, const char *user_text, struct shader_module *module,
                  struct error *error);
/* The same for a module that only hands values on. Many cases share those, so each text is compiled once. */
bool compile_companion(enum stage stage, struct shader_module *module, struct error *error);
/* The others call it. After it, they may run on several threads. */
bool compile_start(struct error *error);
