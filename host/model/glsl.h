/* How GLSL spells the formats and the plain operations. */
#pragma once

#include "numeric/function.h"
#include "os/text.h"

/* "float", "dvec2", "f16vec4" and so on. */
const char *glsl_type(enum format_id format, unsigned width);
/* The op of `x`, or of abs(x), for a scalar or a vector. */
const char *glsl_plain(struct arena *arena, enum op op, bool abs);
/* Replaces each slots[i][0] with slots[i][1]. */
const char *glsl_fill(struct arena *arena, const char *text, const char *const slots[][2], size_t count);
/* "TYPE x", or for a quotient "TYPE a, TYPE x". */
const char *glsl_parameters(struct arena *arena, enum op op, const char *type);
/* The functions of shaders/guards/, each in a file of its name, that a text calls and does not define. */
const char *glsl_guard_functions(struct arena *arena, const char *source);
/* Those, and the same of shaders/helpers.glsl; often "". */
const char *glsl_helpers(struct arena *arena, enum format_id format, const char *source);
/* f(x) for an expression, with those declarations: a text that stands alone. */
const char *glsl_function(struct arena *arena, enum op op, const char *expression);
/* A scalar with exactly these bits, which glslang does not fold. */
const char *glsl_constant(struct arena *arena, enum format_id format, uint64_t value);
