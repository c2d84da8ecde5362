#include "numeric/value_parse.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

static uint64_t parse_double(const char *text, int rounding, char **end)
{
    int saved = fegetround();
    (void)fesetround(rounding);
    volatile double parsed = strtod(text, end);
    (void)fesetround(saved);
    double number = parsed;
    uint64_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static uint64_t narrow(const struct format *format, uint64_t bits)
{
    const struct format *wide = &formats[BINARY64];
    uint64_t sign = bits & wide->sign ? format->sign : 0;
    struct unpacked unpacked = value_unpack(wide, bits);
    if (value_is_nan(wide, bits))
        return sign | value_nan(format);
    if (unpacked.exponent > format->max_exponent)
        return sign | format->infinity;
    int biased = unpacked.exponent + format->max_exponent;
    int shift = 52 - (int)format->fraction_bits + (biased < 1 ? 1 - biased : 0);
    if (!unpacked.significand || shift > 54)
        return sign;
    uint64_t odd = unpacked.significand >> shift & 1;
    uint64_t rounded = (unpacked.significand + ((uint64_t)1 << (shift - 1)) - 1 + odd) >> shift;
    return sign | (((uint64_t)(biased < 1 ? 0 : biased - 1) << format->fraction_bits) + rounded);
}

bool value_parse(const struct format *format, const char *text, uint64_t *value, struct error *error)
{
    const char *body = text + (*text == '-' || *text == '+');
    if (body[0] == '0' && (body[1] == 'x' || body[1] == 'X') && !strpbrk(body, "pP")) {
        size_t digits = strspn(body + 2, "0123456789abcdefABCDEF");
        if (body != text || body[2 + digits] || digits != format->bits / 4)
            return FAIL_USAGE(error, "'%s' is not a %s value: its bits take 0x and %u hex digits", text,
                              format->name, format->bits / 4);
        *value = strtoull(text, NULL, 16);
        return true;
    }
    char *end = NULL;
    *value = parse_double(text, FE_TONEAREST, &end);
    if (end == text || *end)
        return FAIL_USAGE(error, "'%s' is not a value: give a decimal, a hex float, inf, nan, or bits", text);
    if (format->bits < 64) {
        /* Rounding to odd first makes the second rounding the only one that counts. */
        uint64_t below = parse_double(text, FE_DOWNWARD, &end);
        *value = narrow(format, below & 1 ? below : parse_double(text, FE_UPWARD, &end));
    }
    return true;
}
