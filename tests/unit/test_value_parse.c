/* value_parse against MPFR, and its spellings. */
#include "support.h"

#include "inputs/inputs.h"
#include "numeric/numeral.h"
#include "numeric/value_parse.h"
#include "numeric/value_print.h"

#include <fenv.h>
#include <inttypes.h>
#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct format *const single = &formats[BINARY32];

static double rounded_by_mpfr(const struct format *format, const char *text)
{
    mpfr_exp_t least = mpfr_get_emin();
    mpfr_exp_t most = mpfr_get_emax();
    mpfr_set_emin(2 - format->max_exponent - (int)format->fraction_bits);
    mpfr_set_emax(format->max_exponent + 1);
    mpfr_t number;
    mpfr_init2(number, format->fraction_bits + 1);
    mpfr_subnormalize(number, mpfr_strtofr(number, text, NULL, 0, MPFR_RNDN), MPFR_RNDN);
    mpfr_set_emin(least);
    mpfr_set_emax(most);
    double rounded = mpfr_get_d(number, MPFR_RNDN);
    mpfr_clear(number);
    return rounded;
}

static void check_against_mpfr(const struct format *format, const char *text)
{
    static const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    double expected = rounded_by_mpfr(format, text);
    struct error error;
    uint64_t value = 0;
    assert_int_equal(fesetround(modes[strlen(text) % 4]), 0);
    bool ok = value_parse(format, text, &value, &error);
    assert_int_equal(fesetround(FE_TONEAREST), 0);
    assert_ok(ok, &error);
    double got = value_to_double(format, value);
    if (got != expected || !signbit(got) != !signbit(expected))
        fail_msg("%s as %s: got %a, not %a", text, format->name, got, expected);
}

static void random_numbers_round_as_in_mpfr(void **state)
{
    (void)state;
    for (uint64_t i = 0; i < 60000; i++) {
        const struct format *format = &formats[i % FORMAT_COUNT];
        bool hex = i % 5 == 0;
        uint64_t count = 1 + inputs_random(1, i) % (i % 97 ? 24 : 1000);
        uint64_t point = inputs_random(2, i) % count;
        int reach = (format->max_exponent + 80) / (hex ? 1 : 3);
        struct text text = {0};
        text_printf(&text, "%s%s", i % 2 ? "-" : "", hex ? "0x" : "");
        for (uint64_t j = 0; j < count; j++)
            text_printf(&text, "%x%s", (unsigned)(inputs_random(i, j) % (hex ? 16 : 10)),
                        j == point ? "." : "");
        text_printf(&text, "%c%d", hex ? 'p' : 'e',
                    (int)(inputs_random(3, i) % (2 * (unsigned)reach)) - reach - (int)point * (hex ? 4 : 1));
        check_against_mpfr(format, text.data);
        text_free(&text);
    }
}

/* The midpoint above `value` in full, and the numbers a hair to each side, which a second rounding gets
 * wrong. */
static void check_midpoint(const struct format *format, uint64_t value)
{
    mpfr_t midpoint;
    mpfr_init2(midpoint, 3200);
    int biased = (int)(value >> format->fraction_bits);
    mpfr_set_ui_2exp(midpoint, 1,
                     (biased ? biased : 1) - format->max_exponent - (int)format->fraction_bits - 1,
                     MPFR_RNDN);
    mpfr_add_d(midpoint, midpoint, value_to_double(format, value), MPFR_RNDN);
    mpfr_nextbelow(midpoint);
    for (int i = 0; i < 3; i++, mpfr_nextabove(midpoint)) {
        char text[1100];
        assert_true(mpfr_snprintf(text, sizeof text, "%.1000Re", midpoint) > 0);
        check_against_mpfr(format, text);
        assert_true(mpfr_snprintf(text, sizeof text, "%Ra", midpoint) > 0);
        check_against_mpfr(format, text);
    }
    mpfr_clear(midpoint);
}

static void midpoints_round_once(void **state)
{
    (void)state;
    for (const struct format *format = formats; format < formats + FORMAT_COUNT; format++) {
        const uint64_t edges[] = {0, 1, format->smallest_normal - 1, format->one - 1, format->infinity - 1};
        for (size_t i = 0; i < 400; i++)
            check_midpoint(format, i < COUNT_OF(edges) ? edges[i] : inputs_random(4, i) % format->infinity);
        check_against_mpfr(format, "1e99999999999999999999");
        check_against_mpfr(format, "-1e-99999999999999999999");
        check_against_mpfr(format, "0x1p-99999999999");
        check_against_mpfr(format, "0.0e999999");
    }
}

static void printed_values_read_back(void **state)
{
    (void)state;
    for (uint64_t i = 0; i < 9000; i++) {
        const struct format *format = &formats[i % FORMAT_COUNT];
        uint64_t value = value_canonical(format, inputs_random(5, i) >> (64 - format->bits));
        uint64_t again = 0;
        struct error error;
        assert_ok(value_parse(format, value_decimal(format, value).text, &again, &error), &error);
        assert_int_equal(again, value);
    }
}

static void spellings_are_taken(void **state)
{
    (void)state;
    static const struct {
        uint64_t value;
        const char *spellings;
    } rows[] = {
        {0x40400000,
         "3|+3.|3.0f|3.0F|3lf|3.0LF|3.0h|.3E1|30e\u22121|0x1.8p1|0X1.8P+1f|0X40400000|0x40400000u"},
        {0xc0400000, "-3|\u22123|\u20133.0|0xC0400000"},
        {0x7f800000, "inf|INF|+Infinity|\u221e|1.#INF|1.#inf00|1.#INF00e+000|inff"},
        {0xff800000, "-inf|\u2212\u221e|-1.#INF"},
        {0x7fc00000, "nan|NaN|nan(snan)|nan(0x1)|1.#QNAN|1.#QNAN0|1.#SNAN|qnan|NaNQ"},
        {0xffc00000, "-nan(ind)|-NAN(IND)|-1.#IND|-1.#IND00"},
        {0x4b800000, "16777216"},
        {0x80000000, "-0|-0.000000"},
    };
    struct arena arena = {0};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (const char **text = text_split(&arena, rows[i].spellings, '|'); *text; text++) {
            struct error error;
            uint64_t value = 0;
            assert_ok(value_parse(single, *text, &value, &error), &error);
            assert_int_equal(value, rows[i].value);
        }
    }
    arena_free(&arena);
}

static void other_text_is_refused(void **state)
{
    (void)state;
    struct arena arena = {0};
    const char *texts =
        "|-|.|e5|1e|1e+|1..2|1.2.3|1,5|--1|1 2|0x|0x1.8|0x3c00|0x4008000000000000|-0x40400000|"
        "3f800000|3e800000|00800000|infinit|nan(|1.#J|3ff|1.0ff";
    for (const char **text = text_split(&arena, texts, '|'); *text; text++) {
        struct error error;
        uint64_t value = 0;
        if (value_parse(single, *text, &value, &error))
            fail_msg("'%s' was taken", *text);
    }
    arena_free(&arena);
}

/* Most of these take the short way through a double, and the parser takes the long one. */
static void a_short_decimal_rounds_as_it_parses(void **state)
{
    (void)state;
    for (uint64_t i = 0; i < 60000; i++) {
        const struct format *format = &formats[i % FORMAT_COUNT];
        uint64_t whole = inputs_random(11, i) >> (10 + i / 3 % 53);
        int exponent = (int)(inputs_random(12, i) % (i % 2 ? 50 : 6)) - (i % 2 ? 25 : 3);
        char text[40];
        struct written written;
        struct error error;
        assert_true(snprintf(text, sizeof text, "%" PRIu64 ".e%d", whole, exponent) > 0);
        assert_ok(value_scan(format, text, &written, &error), &error);
        struct rounded rounded = numeral_round_decimal(format, whole, exponent);
        assert_int_equal(rounded.magnitude, written.value);
        assert_int_equal(rounded.direction == 0, written.exact);
        double gap = value_to_double(format, rounded.magnitude) - strtod(text, NULL);
        assert_true(gap == 0 || isnan(gap) || (gap > 0) == (rounded.direction > 0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_decimal_rounds_as_it_parses),
        cmocka_unit_test(random_numbers_round_as_in_mpfr),
        cmocka_unit_test(midpoints_round_once),
        cmocka_unit_test(printed_values_read_back),
        cmocka_unit_test(spellings_are_taken),
        cmocka_unit_test(other_text_is_refused),
    };
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    mpfr_free_cache();
    return failed;
}
