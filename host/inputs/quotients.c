#include "inputs/quotients.h"

struct pairs {
    struct arena *arena;
    const struct format *format;
    uint64_t seed;
    uint64_t *numerators, *divisors;
    size_t count, divisor_count;
};

static void add(struct pairs *pairs, uint64_t numerator, uint64_t divisor)
{
    *ARENA_APPEND(pairs->arena, pairs->numerators, pairs->count) = numerator;
    *ARENA_APPEND(pairs->arena, pairs->divisors, pairs->divisor_count) = divisor;
}

/* The stream is indexed by the number of pairs, and `salt` tells draws for one pair apart. */
static uint64_t draw(const struct pairs *pairs, unsigned salt)
{
    return inputs_random(pairs->seed + salt, pairs->count);
}

/* With a random sign and fraction, from 2^exponent up to the next power of two. */
static uint64_t draw_in_binade(const struct pairs *pairs, int exponent, unsigned salt)
{
    const struct format *format = pairs->format;
    uint64_t power = value_power_of_two(format, exponent);
    uint64_t fraction = (power < format->smallest_normal ? power : format->smallest_normal) - 1;
    return power | (draw(pairs, salt) & (format->sign | fraction));
}

static int lowest_exponent(const struct format *format)
{
    return 1 - format->max_exponent - (int)format->fraction_bits;
}

/* Exact for a number that the format holds. */
static uint64_t whole(const struct format *format, unsigned number)
{
    int exponent = 0;
    while (number >> (exponent + 1))
        exponent++;
    return value_power_of_two(format, exponent) - format->smallest_normal +
           (((uint64_t)number << (52 - exponent)) >> (52 - format->fraction_bits));
}

/* Every pair of special values. Few enough to be a shader's constants. */
static void add_special(struct pairs *pairs)
{
    const struct format *format = pairs->format;
    uint64_t values[SPECIAL_COLUMN_COUNT + 5] = {format->sign | format->one, whole(format, 3), 1,
                                                 format->smallest_normal, format->infinity - 1};
    samples_special_columns(format, values + 5);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        for (size_t j = 0; j < COUNT_OF(values); j++)
            add(pairs, values[i], values[j]);
}

/* Each whole number up to `limit` that has several divisors, over each of them. */
static void add_whole_quotients(struct pairs *pairs, unsigned first, unsigned limit)
{
    for (unsigned number = first; number < limit; number++)
        for (unsigned divisor = 3; divisor <= number; divisor++)
            if (number % divisor == 0)
                add(pairs, whole(pairs->format, number), whole(pairs->format, divisor));
}

/* Divisors around the one that gives 2^exponent, where the format has it. */
static void add_around(struct pairs *pairs, uint64_t numerator, int exponent, uint64_t reach)
{
    const struct format *format = pairs->format;
    uint64_t middle = value_scale_down(format, value_unpack(format, numerator), -exponent);
    for (uint64_t near = middle > reach ? middle - reach : 1;
         middle && middle < format->infinity && near <= middle + reach && near < format->infinity; near++)
        add(pairs, numerator, near);
}

/* Equal and neighbouring operands, and quotients at overflow, at the first normal and at the last denormals.
 */
static void add_edges(struct pairs *pairs, int binades, uint64_t reach)
{
    const struct format *format = pairs->format;
    int lowest = lowest_exponent(format);
    const int results[] = {0, format->max_exponent + 1, 1 - format->max_exponent, lowest, lowest - 1};
    for (int i = 0; i < binades; i++) {
        int exponent = format->max_exponent - i * (format->max_exponent - lowest) / (binades - 1);
        uint64_t numerator = draw_in_binade(pairs, exponent, 1);
        for (size_t j = 0; j < COUNT_OF(results); j++)
            add_around(pairs, numerator, results[j], reach);
    }
}

/* Three numerators in four, and their divisors, stay where every contract has a bound. The rest go anywhere.
 */
static void add_random(struct pairs *pairs, unsigned numerators, unsigned divisors)
{
    const struct format *format = pairs->format;
    int usual = format == &formats[BINARY16] ? 6 : 60;
    for (unsigned i = 0; i < numerators; i++) {
        int lowest = i % 4 == 3 ? lowest_exponent(format) : -usual;
        unsigned binades = (unsigned)((i % 4 == 3 ? format->max_exponent : usual) - lowest + 1);
        uint64_t numerator = draw_in_binade(pairs, lowest + (int)(draw(pairs, 2) % binades), 3);
        for (unsigned j = 0; j < divisors; j++)
            add(pairs, numerator, draw_in_binade(pairs, lowest + (int)(draw(pairs, 4) % binades), 5));
    }
}

static void hand_over(const struct pairs *pairs, struct inputs *inputs)
{
    inputs_add(inputs,
               (struct stretch){.kind = STRETCH_LIST, .count = pairs->count, .values = pairs->divisors});
    inputs->numerators = NUMERATORS_LISTED;
    inputs->numerator_list = pairs->numerators;
}

void quotients_make(struct arena *arena, enum samples samples, struct inputs *inputs)
{
    struct pairs pairs = {arena, inputs->format, inputs->seed};
    add_special(&pairs);
    if (samples >= SAMPLES_COMPACT) {
        add_whole_quotients(&pairs, 3, 200);
        add_edges(&pairs, 16, 2);
        add_random(&pairs, 8, 256);
    }
    if (samples == SAMPLES_QUICK) {
        add_whole_quotients(&pairs, 200, 1025);
        add_edges(&pairs, 128, 16);
        add_random(&pairs, 128, 2048);
    }
    hand_over(&pairs, inputs);
}

/* `top` is the bits of the sign and the exponent. The fraction is random, but for infinity's. */
static uint64_t draw_under(const struct pairs *pairs, uint64_t top, unsigned salt)
{
    const struct format *format = pairs->format;
    uint64_t value = top << format->fraction_bits;
    uint64_t fraction = draw(pairs, salt) & (format->smallest_normal - 1);
    return value_is_finite(format, value) ? value | (fraction ? fraction : 1) : value;
}

void quotients_make_exponents(struct arena *arena, struct inputs *inputs)
{
    const struct format *format = inputs->format;
    struct pairs pairs = {arena, format, inputs->seed};
    uint64_t tops = 2 * (format->sign >> format->fraction_bits);
    uint64_t one = format->one >> format->fraction_bits;
    for (uint64_t top = 0; top < tops; top++) {
        uint64_t numerator = draw_under(&pairs, top, 6);
        if (format->bits == 64) {
            /* Over 1 and over its like, so that a contract which sets overflow aside still judges it. */
            add(&pairs, numerator, draw_under(&pairs, one, 7));
            add(&pairs, numerator, draw_under(&pairs, top, 7));
            add(&pairs, numerator, draw_under(&pairs, top ^ tops / 2, 7));
        }
        for (uint64_t divisor = 0; divisor < tops && (format->bits < 64 || top == one); divisor++)
            add(&pairs, numerator, draw_under(&pairs, divisor, 7));
    }
    hand_over(&pairs, inputs);
}
