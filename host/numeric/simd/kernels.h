/* The filters, written once. Each filter_NAME_BITS.c compiles them over its lanes, as KERNELS. */
#pragma once

#include "numeric/simd/histogram.h"
#include "numeric/simd/select.h"
#include "numeric/simd/steady.h"

const struct filter_kernels KERNELS = {scan,      estimate, select_range, rises,      largest,
                                       histogram, drain,    set_size,     steady_pass};
