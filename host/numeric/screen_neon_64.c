#include "os/cpu.h"

#if OS_ARM64
#define LANE_BITS 64
#define KERNELS screen_neon_64
#include "numeric/lanes_neon.h"
#include "numeric/screen_kernels.h"
#endif
