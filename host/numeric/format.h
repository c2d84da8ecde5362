/* Binary floating-point formats. A value is its bits, in the low end of a uint64_t. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct format {
    const char *name;
    unsigned bits;
    unsigned fraction_bits; /* one less than the precision */
    int max_exponent;       /* and the bias; the smallest normal exponent is 1 - max_exponent */
    uint64_t sign, infinity, smallest_normal, one;
};

enum format_id {
    BINARY16,
    BINARY32,
    BINARY64,
    BFLOAT16, /* the upper half of a binary32 value */
    FORMAT_COUNT,
    DEVICE_FORMAT_COUNT = BFLOAT16, /* those that a graphics API has arithmetic on come first */
};

extern const struct format formats[FORMAT_COUNT];
extern const char *const format_names[];

static inline uint64_t value_magnitude(const struct format *format, uint64_t value)
{
    return value & (format->sign - 1);
}

static inline bool value_is_nan(const struct format *format, uint64_t value)
{
    return value_magnitude(format, value) > format->infinity;
}

static inline bool value_is_finite(const struct format *format, uint64_t value)
{
    return value_magnitude(format, value) < format->infinity;
}

static inline bool value_is_denormal(const struct format *format, uint64_t value)
{
    return value_magnitude(format, value) - 1 < format->smallest_normal - 1;
}

static inline uint64_t value_nan(const struct format *format)
{
    return format->infinity | format->smallest_normal >> 1;
}

/* All NaNs made alike. */
static inline uint64_t value_canonical(const struct format *format, uint64_t value)
{
    return value_is_nan(format, value) ? value_nan(format) : value;
}

/* 2^exponent, which the format must hold, as a normal value or a denormal. */
uint64_t value_power_of_two(const struct format *format, int exponent);

/* A finite value's magnitude as significand * 2^(exponent - 52), with bit 52 set; all zero for zero. */
struct unpacked {
    uint64_t significand;
    int exponent;
};

struct unpacked value_unpack(const struct format *format, uint64_t value);
/* The magnitude times 2^exponent, rounded down; infinity beyond the range. */
uint64_t value_scale_down(const struct format *format, struct unpacked value, int exponent);
/* Exact, and made without arithmetic, so the host's flags can't flush it. */
double value_to_double(const struct format *format, uint64_t value);

/* Element `index` of an array of the format's own width. */
static inline uint64_t values_get(const struct format *format, const void *values, size_t index)
{
    if (format->bits == 32)
        return ((const uint32_t *)values)[index];
    return format->bits == 64 ? ((const uint64_t *)values)[index] : ((const uint16_t *)values)[index];
}

static inline void values_set(const struct format *format, void *values, size_t index, uint64_t value)
{
    if (format->bits == 32)
        ((uint32_t *)values)[index] = (uint32_t)value;
    else if (format->bits == 64)
        ((uint64_t *)values)[index] = value;
    else
        ((uint16_t *)values)[index] = (uint16_t)value;
}

/* Fills such an array with consecutive bits. */
void values_count_up(const struct format *format, void *values, uint64_t first, size_t count);

static inline size_t format_bytes(const struct format *format)
{
    return format->bits / 8;
}
