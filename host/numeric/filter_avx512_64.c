#include "os/cpu.h"

#if OS_X86_64
#define LANE_BITS 64
#define KERNELS filter_avx512_64
#include "numeric/simd/lanes_avx512.h"

#include "numeric/simd/kernels.h"
#endif
