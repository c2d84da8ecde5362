#include "numeric/screen.h"

#include "os/cpu.h"
#include "os/text.h"

const struct screen screens[] = {
#if OS_X86_64
    {"avx512", os_cpu_has_avx512, &screen_avx512_32, &screen_avx512_64},
    {"avx2", os_cpu_has_avx2, &screen_avx2_32, &screen_avx2_64},
#elif OS_ARM64
    {"neon", NULL, &screen_neon_32, &screen_neon_64},
#endif
    {"portable", NULL, &screen_portable_32, &screen_portable_64},
};
const size_t screen_count = COUNT_OF(screens);

bool screen_is_usable(const struct screen *screen)
{
    return !screen->is_usable || screen->is_usable();
}

const struct screen *screen_choose(const char *name, struct error *error)
{
    for (size_t i = 0; i < screen_count; i++)
        if (screen_is_usable(&screens[i]) && (!name || text_equal(name, screens[i].name)))
            return &screens[i];
    struct text choices = {0};
    for (size_t i = 0; i < screen_count; i++)
        if (screen_is_usable(&screens[i]))
            text_join(&choices, ", ", screens[i].name);
    error_format(error, EXIT_USAGE, "this processor has no instruction set '%s'; the choices are %s", name,
                 choices.data);
    text_free(&choices);
    return NULL;
}

const struct screen_kernels *screen_kernels_for(const struct screen *screen, const struct format *format)
{
    return format->bits == 64 ? screen->wide : screen->narrow;
}

const struct format *screen_lane_format(const struct format *format)
{
    return &formats[format->bits == 64 ? BINARY64 : BINARY32];
}

static int exponent_of(const struct format *format, uint64_t value)
{
    return (int)(value_magnitude(format, value) >> format->fraction_bits) - format->max_exponent;
}

/* Of one sign, and normal, with exponents up to `highest`. */
static bool is_ordinary(const struct format *format, struct screen_range range, int highest)
{
    return !((range.first ^ range.last) & format->sign) &&
           exponent_of(format, range.first) > -format->max_exponent &&
           exponent_of(format, range.last) <= highest;
}

bool screen_is_plain(const struct screen_block *block)
{
    const struct format *format = block->format;
    struct screen_range x = block->input_range;
    struct screen_range y = block->output_range;
    int divisor = screen_is_root(block) ? 2 : 1;
    return format->bits != 16 && screen_is_reciprocal(block) &&
           is_ordinary(format, x, format->max_exponent - (screen_is_root(block) ? 0 : 2)) &&
           is_ordinary(format, y, format->max_exponent) &&
           !((y.first ^ (screen_is_root(block) ? 0 : x.first)) & format->sign) &&
           exponent_of(format, y.first) + exponent_of(format, x.first) / divisor >
               SCREEN_LOWEST(format->bits) &&
           exponent_of(format, y.last) + exponent_of(format, x.last) / divisor < SCREEN_HIGHEST(format->bits);
}

bool screen_may_be_steady(const struct screen_block *block, uint64_t input)
{
    const struct format *format = block->format;
    return format->bits != 16 && screen_is_reciprocal(block) &&
           !(screen_is_root(block) && (input & format->sign)) &&
           is_ordinary(format, (struct screen_range){input, input},
                       format->max_exponent - (screen_is_root(block) ? 0 : 3));
}

bool screen_was_accurate(const struct screen_block *block)
{
    const struct format *format = block->format;
    return format->bits != 16 && screen_is_reciprocal(block) &&
           exponent_of(format, block->largest_relative) < SCREEN_TINY(format->bits) - screen_is_root(block);
}

double screen_margin(const struct format *format, double ulp)
{
    if (format->bits == 64)
        return (1 + ulp) * 0x1p-47 + (ulp >= 0x1p32 ? 4 : 0);
    double lane_ulp = format->bits == 16 ? 0x1p-13 : 1;
    return (1 + ulp) * 0x1p-18 + (ulp >= 0x1p13 * lane_ulp ? 4 * lane_ulp : 0);
}
