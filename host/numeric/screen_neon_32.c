#include "os/cpu.h"

#if OS_ARM64
#define LANE_BITS 32
#define KERNELS screen_neon_32
#include "numeric/lanes_neon.h"
#include "numeric/screen_kernels.h"
#endif
