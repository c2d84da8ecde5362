#include "os/cpu.h"

#if OS_ARM64
#define LANE_BITS 32
#define KERNELS filter_neon_32
#include "numeric/simd/lanes_neon.h"

#include "numeric/simd/kernels.h"
#endif
