#define LANE_BITS 32
#define KERNELS screen_portable_32
#include "numeric/lanes_portable.h"
#include "numeric/screen_kernels.h"
