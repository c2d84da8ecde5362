#include "os/cpu.h"

#if OS_X86_64 && defined(_MSC_VER)
#include <intrin.h>

/* `features` are bits of CPUID leaf 7's EBX, and `registers` bits of XCR0. */
OS_TARGET("xsave") static bool has(unsigned features, unsigned registers)
{
    const unsigned fma_and_xgetbv = 1U << 12 | 1U << 27;
    int leaf[4];
    __cpuid(leaf, 0);
    if (leaf[0] < 7)
        return false;
    __cpuid(leaf, 1);
    if (((unsigned)leaf[2] & fma_and_xgetbv) != fma_and_xgetbv || (_xgetbv(0) & registers) != registers)
        return false;
    __cpuidex(leaf, 7, 0);
    return ((unsigned)leaf[1] & features) == features;
}

#define HAS_AVX2 has(1U << 5, 0x06)
#define HAS_AVX512 has(1U << 16 | 1U << 17, 0xe6)
#elif OS_X86_64
#define HAS_AVX2 (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#define HAS_AVX512 (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
#else
#define HAS_AVX2 false
#define HAS_AVX512 false
#endif

bool os_cpu_has_avx2(void)
{
    return HAS_AVX2;
}

bool os_cpu_has_avx512(void)
{
    return HAS_AVX512;
}
