#include "numeric/value_print.h"

#include "numeric/exact.h"
#include "numeric/value_parse.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static struct value_text print(const char *format, ...) OS_PRINTF(1, 2);

static struct value_text print(const char *format, ...)
{
    struct value_text printed;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(printed.text, sizeof printed.text, format, arguments) < 0)
        printed.text[0] = '\0';
    va_end(arguments);
    return printed;
}

struct value_text value_hex(const struct format *format, uint64_t value)
{
    return print("0x%0*" PRIx64, (int)format->bits / 4, value);
}

struct value_text value_decimal(const struct format *format, uint64_t value)
{
    if (value_is_nan(format, value))
        return print("nan");
    if (!value_is_finite(format, value))
        return print("%sinf", value & format->sign ? "-" : "");
    double number = value_to_double(format, value);
    if (fabs(number) >= 1 && fabs(number) < 1e6 && number == floor(number))
        return print("%.0f", number);
    for (int digits = 1; digits < 17; digits++) {
        struct value_text printed = print("%.*g", digits, number);
        struct error ignored;
        uint64_t again = 0;
        if (value_parse(format, printed.text, &again, &ignored) && again == value)
            return printed;
    }
    return print("%.17g", number);
}

struct value_text value_brief(const struct format *format, uint64_t value)
{
    uint64_t magnitude = value_magnitude(format, value);
    bool negative = value & format->sign;
    if (value_is_nan(format, value))
        return print("nan");
    if (!magnitude || magnitude >= format->infinity - 1)
        return print("%c%s", negative ? '-' : '+',
                     !magnitude                     ? "0"
                     : magnitude < format->infinity ? "max"
                                                    : "inf");
    struct unpacked unpacked = value_unpack(format, value);
    if (unpacked.significand == (uint64_t)1 << 52 && (unpacked.exponent > 8 || unpacked.exponent < -3))
        return print("%s2^%d", negative ? "-" : "", unpacked.exponent);
    struct value_text exact = value_decimal(format, value);
    return strlen(exact.text) <= 6 ? exact : print("~%.2g", value_to_double(format, value));
}

struct value_text value_operands(struct unary unary, uint64_t input)
{
    const struct format *format = op_format(unary.op);
    return op_function(unary.op)->takes_numerator
               ? print("%s / %s", value_hex(format, unary.numerator).text, value_hex(format, input).text)
               : value_hex(format, input);
}

struct value_text value_exact_text(struct unary unary, uint64_t input)
{
    const struct format *format = op_format(unary.op);
    const char *sign = unary_sign(unary, input) ? "-" : "";
    struct exact exact = exact_of(unary, input);
    if (exact.m == exact.n)
        return print("%s0x1p%+d", sign, exact.scale);
    char digits[24] = {0};
    exact_hex_digits(&exact, digits, (format->fraction_bits + 3) / 4 + 4);
    return print("%s0x1.%s...p%+d", sign, digits, exact.scale - 1);
}

struct value_text value_error_text(double ulps)
{
    if (fabs(ulps) < 100)
        return print("%.4f", ulps);
    return fabs(ulps) < 1e12 ? print("%.1f", ulps) : print("%.3g", ulps);
}
