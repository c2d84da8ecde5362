#include "numeric/value_parse.h"

#include "base/text.h"
#include "numeric/numeral.h"

#include <string.h>

#define DIGITS "0123456789"

enum {
    MAX_LENGTH = 1 << 16,
    EXPONENT_CAP = 1 << 20, /* so far out that no number of digits brings it back */
    QUOTED_BYTES = 60,
};

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static unsigned digit_value(char c)
{
    int letter = lower(c);
    return (unsigned)(c >= '0' && c <= '9'             ? c - '0'
                      : letter >= 'a' && letter <= 'f' ? letter - 'a' + 10
                                                       : 16);
}

/* Steps over `word`, in either case, if it comes next. */
static bool take(const char **text, const char *word)
{
    const char *c = *text;
    for (; *word; word++, c++)
        if (lower(*c) != *word)
            return false;
    *text = c;
    return true;
}

/* Whether there is a minus: a hyphen, U+2212 or an en dash. */
static bool take_sign(const char **text)
{
    return !take(text, "+") && (take(text, "-") || take(text, "\xe2\x88\x92") || take(text, "\xe2\x80\x93"));
}

/* The suffixes of C, GLSL, HLSL and Metal. They don't change the format. */
static bool is_end(const char *text)
{
    (void)(take(&text, "lf") || take(&text, "hf") || take(&text, "f") || take(&text, "h") ||
           take(&text, "l"));
    return !*text;
}

static bool take_exponent(const char **text, int *exponent)
{
    bool negative = take_sign(text);
    const char *start = *text;
    for (*exponent = 0; digit_value(**text) < 10; ++*text)
        *exponent = *exponent < EXPONENT_CAP ? *exponent * 10 + (**text - '0') : *exponent;
    *exponent *= negative ? -1 : 1;
    return *text != start;
}

/* Old Microsoft runtimes print 1.#INF00e+000 and -1.#IND. */
static bool scan_microsoft(const struct format *format, const char *text, uint64_t *magnitude)
{
    if (!take(&text, "1.#") && !take(&text, "1,#"))
        return false;
    bool infinite = take(&text, "inf");
    if (!infinite && !take(&text, "ind") && !take(&text, "qnan") && !take(&text, "snan"))
        return false;
    *magnitude = infinite ? format->infinity : value_nan(format);
    text += strspn(text, "0");
    int exponent = 0;
    return (!take(&text, "e") || take_exponent(&text, &exponent)) && is_end(text);
}

static bool scan_word(const struct format *format, const char *text, uint64_t *magnitude)
{
    *magnitude = format->infinity;
    if (take(&text, "infinity") || take(&text, "inf") || take(&text, "\xe2\x88\x9e"))
        return is_end(text);
    *magnitude = value_nan(format);
    if (!take(&text, "nanq") && !take(&text, "nans") && !take(&text, "nan") && !take(&text, "qnan") &&
        !take(&text, "snan"))
        return scan_microsoft(format, text, magnitude);
    const char *close = *text == '(' ? strchr(text, ')') : NULL;
    return is_end(close ? close + 1 : text);
}

/* Returns how many digits it took. */
static int take_digits(const char **text, struct numeral *numeral, struct written *written)
{
    int taken = 0;
    for (unsigned digit; (digit = digit_value(**text)) < (numeral->hex ? 16U : 10U); ++*text, taken++) {
        if (!digit && !numeral->count)
            continue;
        written->digits++;
        written->zeros = digit ? 0 : written->zeros + 1;
        written->whole = written->whole * 10 + digit;
        if (numeral->count < NUMERAL_MAX_DIGITS)
            numeral->digits[numeral->count++] = (unsigned char)digit;
        else
            numeral->more |= digit != 0;
    }
    return taken;
}

/* Takes groups of three digits where a second group or another mark shows that they are thousands, as in
 * 1,234.5 and 1.234.567. Returns their separator, or 0. */
static char take_thousands(const char **text, struct numeral *numeral, struct written *written)
{
    char separator = **text;
    if (separator != '.' && separator != ',')
        return 0;
    const char *end = *text;
    while (*end == separator && strspn(end + 1, DIGITS) == 3)
        end += 4;
    written->like_groups = end == *text + 4 && !*end;
    if (end == *text || (end == *text + 4 && *end != '.' && *end != ','))
        return 0;
    while (*text < end) {
        ++*text;
        take_digits(text, numeral, written);
    }
    return separator;
}

static bool scan_number(const struct format *format, const char *text, bool in_table, struct written *written)
{
    struct numeral numeral;
    numeral.hex = take(&text, "0x");
    numeral.count = 0;
    numeral.more = false;
    int before = take_digits(&text, &numeral, written);
    char separator = 0;
    if (in_table && !numeral.hex && before && before <= 3 && before == written->digits)
        separator = take_thousands(&text, &numeral, written);
    if (*text != separator && (*text == '.' || (in_table && *text == ','))) {
        written->mark = *text++;
        written->decimals = take_digits(&text, &numeral, written);
    }
    int exponent = 0;
    written->has_exponent = take(&text, numeral.hex ? "p" : "e");
    if (!(before + written->decimals) || (written->has_exponent && !take_exponent(&text, &exponent)) ||
        !is_end(text) || (numeral.hex && !written->has_exponent))
        return false;
    int step = numeral.hex ? 4 : 1;
    written->last_place = exponent - step * written->decimals;
    numeral.exponent = written->last_place + step * (written->digits - (int64_t)numeral.count);
    struct rounded rounded = numeral_round(format, &numeral);
    written->value = rounded.magnitude;
    written->exact = !rounded.direction;
    written->spelling = numeral.hex ? SPELLED_EXACTLY : SPELLED_IN_DECIMAL;
    return true;
}

static bool scan_signed(const struct format *format, const char *text, bool in_table, struct written *written)
{
    bool negative = take_sign(&text);
    *written = (struct written){0};
    if (!scan_number(format, text, in_table, written)) {
        *written = (struct written){0};
        if (!scan_word(format, text, &written->value))
            return false;
    }
    written->value |= negative ? format->sign : 0;
    return true;
}

/* The count of hex digits, if the text is those and at most an integer's suffix. */
static size_t count_hex_digits(const char *text)
{
    size_t count = 0;
    while (digit_value(text[count]) < 16)
        count++;
    return text[count + strspn(text + count, "uUlL")] ? 0 : count;
}

static bool scan_bits(const struct format *format, const char *text, const char *digits,
                      struct written *written, struct error *error)
{
    size_t count = count_hex_digits(digits);
    if (digits != text + 2)
        return FAIL_USAGE(error,
                          "'%.*s' is ambiguous: bits take no sign, and a hex float needs its p exponent",
                          QUOTED_BYTES, text);
    if (count != format->bits / 4)
        return FAIL_USAGE(error, "'%.*s' is not a %s value: its bits take 0x and %u hex digits, not %zu",
                          QUOTED_BYTES, text, format->name, format->bits / 4, count);
    *written = (struct written){.spelling = SPELLED_AS_BITS};
    for (size_t i = 0; i < count; i++)
        written->value = written->value << 4 | digit_value(digits[i]);
    return true;
}

static bool scan(const struct format *format, const char *text, bool in_table, struct written *written,
                 struct error *error)
{
    if (strlen(text) > MAX_LENGTH)
        return FAIL_USAGE(error, "a value is over the limit of %d characters", MAX_LENGTH);
    const char *body = text;
    take_sign(&body);
    if (take(&body, "0x") && count_hex_digits(body))
        return scan_bits(format, text, body, written, error);
    size_t width = count_hex_digits(text);
    bool like_bits = width == format->bits / 4 || width == 8 || width == 16;
    bool is_number = scan_signed(format, text, in_table, written);
    /* 3e800000 and 00800000 have the form of decimals, but nothing prints a decimal so. */
    if (like_bits && (!is_number || (width > 4 && (*text == '0' || written->last_place > 999))))
        return FAIL_USAGE(error, "'%.*s' is ambiguous: if it is bits, write 0x%.*s", QUOTED_BYTES, text,
                          QUOTED_BYTES, text);
    written->like_bits = like_bits;
    return is_number ||
           FAIL_USAGE(error, "'%.*s' is not a value: give a decimal, a hex float, inf, nan, or bits",
                      (int)text_utf8_prefix(text, QUOTED_BYTES), text);
}

bool value_parse(const struct format *format, const char *text, uint64_t *value, struct error *error)
{
    struct written written;
    if (!scan(format, text, false, &written, error))
        return false;
    *value = written.value;
    return true;
}

bool value_scan(const struct format *format, const char *text, struct written *written, struct error *error)
{
    return scan(format, text, true, written, error);
}

bool value_is_meant(const char *text)
{
    struct written written;
    struct error ignored;
    const char *body = text;
    take_sign(&body);
    size_t width = count_hex_digits(text);
    return (take(&body, "0x") && count_hex_digits(body)) || width == 8 || width == 16 ||
           (width == 4 && strpbrk(text, DIGITS)) || scan(&formats[BINARY64], text, true, &written, &ignored);
}
