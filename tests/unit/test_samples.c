/* What the input sets hold. */
#include "support.h"

#include "inputs/named_sets.h"

#include "inputs/samples.h"
#include <math.h>
#include <string.h>

struct set {
    const struct format *format;
    const uint64_t *values;
    size_t count;
};

static struct inputs parse(struct arena *arena, const char *name, enum format_id format, uint64_t seed)
{
    struct error error = {0};
    struct inputs inputs;
    assert_ok(inputs_parse(arena, name, format, seed, &inputs, &error), &error);
    return inputs;
}

static struct set make(struct arena *arena, const char *name, enum format_id format, uint64_t seed)
{
    struct inputs inputs = parse(arena, name, format, seed);
    struct set set = {&formats[format], inputs_widened(arena, &inputs), (size_t)inputs.count};
    size_t disorder = 0;
    for (size_t i = 1; i < set.count; i++)
        disorder += set.values[i - 1] >= set.values[i];
    assert_int_equal(disorder, 0);
    return set;
}

static size_t count_below(const struct set *set, uint64_t value)
{
    size_t low = 0;
    for (size_t high = set->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (set->values[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t count_in(const struct set *set, uint64_t first, uint64_t length)
{
    return count_below(set, first + length) - count_below(set, first);
}

static void assert_holds(const struct set *set, const struct set *part)
{
    for (size_t i = 0; i < part->count; i++)
        assert_int_equal(count_in(set, part->values[i], 1), 1);
}

/* Returns the quick set, after checking what it has in every format. */
static struct set make_quick(struct arena *arena, enum format_id id)
{
    const struct format *format = &formats[id];
    uint64_t columns[SPECIAL_COLUMN_COUNT];
    samples_special_columns(format, columns);
    const struct set sets[] = {{format, columns, SPECIAL_COLUMN_COUNT},
                               make(arena, "special", id, 1),
                               make(arena, "compact", id, 1),
                               make(arena, "quick", id, 1)};
    for (size_t i = 1; i < COUNT_OF(sets); i++)
        assert_holds(&sets[i], &sets[i - 1]);
    const struct set *quick = &sets[COUNT_OF(sets) - 1];
    for (int negative = 0; negative < 2; negative++) {
        uint64_t sign = negative ? format->sign : 0;
        for (int exponent = 1 - format->max_exponent; exponent <= format->max_exponent; exponent++) {
            uint64_t power = sign | value_power_of_two(format, exponent);
            assert_int_equal(count_in(quick, power - 4, 9), 9);
            assert_true(count_in(quick, power, format->smallest_normal) >= 64);
        }
        for (uint64_t denormal = 1; denormal < format->smallest_normal; denormal *= 2)
            assert_int_equal(count_in(quick, sign | denormal, 2), 2);
        assert_true(count_in(quick, sign | format->infinity, format->smallest_normal - 1) > 64);
    }
    return *quick;
}

static void quick_floats_hold_all_from_1_to_4(void **state)
{
    (void)state;
    struct arena arena = {0};
    struct set quick = make_quick(&arena, BINARY32);
    assert_int_equal(count_in(&quick, 0x3f800000, 1 << 24), 1 << 24);
    assert_int_equal(make(&arena, "quick", BINARY16, 1).count, 1 << 16);
    arena_free(&arena);
}

static void quick_doubles_hold_hard_cases_and_table_boundaries(void **state)
{
    (void)state;
    struct arena arena = {0};
    struct set quick = make_quick(&arena, BINARY64);
    const uint64_t hard[] = {0x3ffef7930608393e, 0x3fff739bd459bea2, 0xbffef7930608393e};
    assert_holds(&quick, &(struct set){quick.format, hard, COUNT_OF(hard)});
    const uint64_t entry = (uint64_t)1 << (52 - 16);
    for (uint64_t boundary = quick.format->one; boundary < value_power_of_two(quick.format, 2);
         boundary += entry) {
        assert_int_equal(count_in(&quick, boundary - 1, 2), 2);
        assert_true(count_in(&quick, boundary + 1, entry - 2) >= 4);
    }
    arena_free(&arena);
}

static void the_seed_alone_fixes_the_samples(void **state)
{
    (void)state;
    struct arena arena = {0};
    struct set sets[] = {make(&arena, "compact", BINARY64, 1), make(&arena, "compact", BINARY64, 1),
                         make(&arena, "compact", BINARY64, 2)};
    assert_memory_equal(sets[0].values, sets[1].values, sets[0].count * sizeof(uint64_t));
    assert_memory_not_equal(sets[0].values, sets[2].values, sets[0].count / 2 * sizeof(uint64_t));
    arena_free(&arena);
}

static void exhaustive_doubles_take_every_high_word(void **state)
{
    (void)state;
    struct arena arena = {0};
    struct inputs inputs = parse(&arena, "exhaustive", BINARY64, 1);
    assert_int_equal(inputs.count, (uint64_t)1 << 32);
    uint64_t columns[SPECIAL_COLUMN_COUNT];
    samples_special_columns(inputs.format, columns);
    for (size_t i = 0; i < SPECIAL_COLUMN_COUNT; i++) {
        uint64_t values[2];
        inputs_fill(&inputs, columns[i] >> 32, 2, values);
        assert_int_equal(values[0], columns[i]);
        assert_in_range(values[1] - columns[i], ((uint64_t)1 << 32) + 1, ((uint64_t)2 << 32) - 1);
    }
    arena_free(&arena);
}

static void only_a_part_within_a_range_is_consecutive(void **state)
{
    (void)state;
    struct inputs inputs = inputs_from_list(&formats[BINARY32], (const uint64_t[]){7, 8, 3}, 3);
    inputs_add(&inputs, (struct stretch){.kind = STRETCH_RANGE, .count = 10, .first = 100});
    inputs_add(&inputs, (struct stretch){.kind = STRETCH_RANDOM, .count = 5});
    for (uint64_t begin = 0; begin < inputs.count; begin++) {
        for (size_t count = 1; begin + count <= inputs.count; count++) {
            uint64_t first = 0;
            bool within = begin >= 3 && begin + count <= 13;
            assert_int_equal(inputs_are_consecutive(&inputs, begin, count, &first), within);
            assert_true(!within || first == 97 + begin);
        }
    }
}

/* Whether a set has the value, by halving, as a whole quick set is too large to copy. */
static bool has(const struct inputs *inputs, uint64_t value)
{
    uint64_t low = 0;
    for (uint64_t high = inputs->count - 1; low < high;) {
        uint64_t middle = low + (high - low) / 2;
        if (inputs_value(inputs, middle) < value)
            low = middle + 1;
        else
            high = middle;
    }
    return inputs_value(inputs, low) == value;
}

static void assert_has_around(const struct inputs *inputs, double number)
{
    float rounded = (float)number;
    uint32_t bits = 0;
    memcpy(&bits, &rounded, sizeof bits);
    for (uint32_t near = bits - 4; near <= bits + 4; near++)
        assert_true(has(inputs, near) && has(inputs, near ^ 0x80000000));
}

static void each_function_has_its_own_inputs(void **state)
{
    (void)state;
    static const char *const names[] = {"special", "compact", "quick"};
    for (enum op op = OP_EXP2; op <= OP_COS; op++) {
        struct arena arena = {0};
        struct error error = {0};
        struct inputs sets[COUNT_OF(names)];
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            assert_ok(inputs_parse_for(&arena, names[i], op, 1, NULL, &sets[i], &error), &error);
            for (uint64_t at = 0; i && at < sets[i - 1].count; at++)
                assert_true(has(&sets[i], inputs_value(&sets[i - 1], at)));
        }
        const struct inputs *quick = &sets[2];
        for (int exponent = -140; exponent < 128; exponent++)
            assert_has_around(quick, ldexp(1, exponent));
        for (int half = 1; op == OP_EXP2 && half <= 302; half++)
            assert_has_around(quick, half / 2.0);
        for (uint64_t x = 0x3f000000; op == OP_LOG2 && x <= 0x40000000; x += 0x1000)
            assert_true(has(quick, x) && has(quick, x - 1));
        for (int times = 1; op >= OP_SIN && times <= 8192; times++)
            assert_has_around(quick, times * 1.5707963267948966);
        arena_free(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(quick_floats_hold_all_from_1_to_4),
                                       cmocka_unit_test(quick_doubles_hold_hard_cases_and_table_boundaries),
                                       cmocka_unit_test(each_function_has_its_own_inputs),
                                       cmocka_unit_test(the_seed_alone_fixes_the_samples),
                                       cmocka_unit_test(only_a_part_within_a_range_is_consecutive),
                                       cmocka_unit_test(exhaustive_doubles_take_every_high_word)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
