/* How GLSL spells the formats and the plain operations. */
#pragma once

#include "base/text.h"
#include "numeric/format.h"

/* "float", "dvec2", "f16vec4" and so on. */
const char *glsl_type(enum format_id format, unsigned width);
/* The op of `x`, or of abs(x), for a scalar or a vector. */
const char *glsl_plain(struct arena *arena, enum op op, bool abs);
/* A scalar with exactly these bits, which glslang does not fold. */
const char *glsl_constant(struct arena *arena, enum format_id format, uint64_t value);
