/* The screens, written once. Each screen_NAME_BITS.c compiles them over its lanes, as KERNELS. */
#pragma once

#include "numeric/simd/sift.h"
#include "numeric/simd/skim.h"
#include "numeric/simd/tally.h"

const struct screen_kernels KERNELS = {survey, estimate, select_range, rises, largest,
                                       tally,  drain,    set_size,     skim};
