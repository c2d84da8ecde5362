/* What each lanes_NAME.h builds on. It defines, for lanes of LANE_BITS bits:
 *
 *   vec, mask, LANES, TARGET   a vector, a truth for each lane, their length, and a function's attributes
 *   load, store, splat         at any alignment
 *   add, sub, mul              modulo 2^LANE_BITS
 *   bit_and, bit_or, bit_xor, shift_right, shift_left
 *   single_bit(n)              1 << n for n from -192 to 191, and 0 where n is outside the lane
 *   least, most, greater       as signed integers
 *   choose(mask, yes, no), mask_bits, mask_from(bits)
 *   rotated(v, n), first_lane  n is a power of two below LANES
 *   fadd, fsub, fmul, fdiv, fsqrt   IEEE 754, on the same bits
 *   product_error(a, b, p)     a b - p exactly, where p is fmul(a, b)
 *   FUSED                      whether that is a fused multiply-subtract, which takes any p
 *   count_ones                 of a uint64_t
 *   HAS_SHORTCUTS              if it has quicker forms of the operations that common.h builds from these
 *   mask_bits_4                if it has a quicker way to the bits of four masks
 *   most_real                  if it has one that is quicker than `most`; see common.h */
#pragma once

#include "os/cpu.h"

#include <stdint.h>
#include <string.h>

#if LANE_BITS == 64
typedef uint64_t word;
typedef double real;
#define BY_WIDTH(narrow, wide) wide
#else
typedef uint32_t word;
typedef float real;
#define BY_WIDTH(narrow, wide) narrow
#endif

#define LANE_FUNCTION TARGET static OS_INLINE

/* For these, AS_REAL and AS_BITS must change a vector's type. */
#define REAL_BINARY(name, narrow, wide)                                                                      \
    LANE_FUNCTION vec name(vec a, vec b)                                                                     \
    {                                                                                                        \
        return AS_BITS(BY_WIDTH(narrow, wide)(AS_REAL(a), AS_REAL(b)));                                      \
    }
#define REAL_UNARY(name, narrow, wide)                                                                       \
    LANE_FUNCTION vec name(vec a)                                                                            \
    {                                                                                                        \
        return AS_BITS(BY_WIDTH(narrow, wide)(AS_REAL(a)));                                                  \
    }

static inline word bits_of(real number)
{
    word bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline real real_of(word bits)
{
    real number = 0;
    memcpy(&number, &bits, sizeof number);
    return number;
}
