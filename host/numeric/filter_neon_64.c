#include "os/cpu.h"

#if OS_ARM64
#define LANE_BITS 64
#define KERNELS filter_neon_64
#include "numeric/simd/lanes_neon.h"

#include "numeric/simd/kernels.h"
#endif
