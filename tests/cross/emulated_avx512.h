/* Comes before the AVX-512 filters, and builds them from SIMDe's forms of their instructions, in AVX2. */
#pragma once

#undef _GNU_SOURCE /* with it, the math.h that SIMDe includes declares an fadd of its own */

#include "os/cpu.h"

#include <immintrin.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#undef OS_TARGET
#define OS_TARGET(features)
