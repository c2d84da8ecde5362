#define LANE_BITS 32
#define KERNELS filter_portable_32
#include "numeric/simd/lanes_portable.h"

#include "numeric/simd/kernels.h"
