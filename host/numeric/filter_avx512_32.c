#include "os/cpu.h"

#if OS_X86_64
#define LANE_BITS 32
#define KERNELS filter_avx512_32
#include "numeric/simd/lanes_avx512.h"

#include "numeric/simd/kernels.h"
#endif
