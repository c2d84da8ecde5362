#define LANE_BITS 64
#define KERNELS screen_portable_64
#include "numeric/lanes_portable.h"
#include "numeric/screen_kernels.h"
