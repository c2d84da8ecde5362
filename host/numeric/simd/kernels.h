/* The filters, written once. Each filter_NAME_BITS.c compiles them over its lanes, as KERNELS. */
#pragma once

#include "numeric/simd/histogram.h"
#include "numeric/simd/select.h"
#include "numeric/simd/steady.h"

#if LANE_BITS == 64
#include "numeric/simd/approximate.h"
#endif

const struct filter_kernels KERNELS = {scan,         estimate,  BY_WIDTH(NULL, approximate),
                                       select_range, rises,     largest,
                                       histogram,    drain,     set_size,
                                       set_runs,     intersect, steady_pass};
