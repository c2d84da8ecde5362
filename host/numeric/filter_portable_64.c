#define LANE_BITS 64
#define KERNELS filter_portable_64
#include "numeric/simd/lanes_portable.h"

#include "numeric/simd/kernels.h"
