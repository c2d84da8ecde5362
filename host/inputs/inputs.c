#include "inputs/inputs.h"

#include "base/text.h"
#include "inputs/samples.h"
#include "numeric/value_parse.h"

#include <string.h>

/* Hours of work: anything larger, such as all doubles in 1..2, is a mistake. */
static const uint64_t MAX_COUNT = (uint64_t)1 << 40;

void inputs_add(struct inputs *inputs, struct stretch stretch)
{
    inputs->stretches[inputs->stretch_count++] = stretch;
    inputs->count += stretch.count;
}

struct inputs inputs_from_list(const struct format *format, const uint64_t *values, size_t count)
{
    struct inputs inputs = {.format = format};
    inputs_add(&inputs, (struct stretch){.kind = STRETCH_LIST, .count = count, .values = values});
    return inputs;
}

static const char *find_range_dots(const char *text)
{
    const char *dots = strstr(text, "..");
    return dots && dots != text && !strpbrk(text, "/\\") ? dots : NULL;
}

bool inputs_is_named(const char *text)
{
    return text_equal(text, "quick") || text_equal(text, "compact") || text_equal(text, "special") ||
           text_equal(text, "exhaustive") || strncmp(text, "random:", 7) == 0 ||
           strncmp(text, "values:", 7) == 0 || find_range_dots(text);
}

static bool parse_range(struct arena *arena, const char *text, struct inputs *inputs, struct error *error)
{
    const char *dots = find_range_dots(text);
    if (!dots)
        return FAIL_USAGE(error, "unknown input set '%s'", text);
    uint64_t first = 0;
    uint64_t last = 0;
    if (!value_parse(inputs->format, arena_copy(arena, text, (size_t)(dots - text)), &first, error) ||
        !value_parse(inputs->format, dots + 2, &last, error))
        return false;
    if (first > last)
        return FAIL_USAGE(
            error, "the range '%s' is empty: it goes in the order of the bits, as in 1..2 or -1..-2", text);
    if (last - first >= MAX_COUNT)
        return FAIL_USAGE(error, "the range '%s' holds more than 2^40 %s values", text, inputs->format->name);
    inputs_add(inputs, (struct stretch){.kind = STRETCH_RANGE, .count = last - first + 1, .first = first});
    return true;
}

static bool parse_values(struct arena *arena, const char *list, struct inputs *inputs, struct error *error)
{
    uint64_t *values = NULL;
    size_t count = 0;
    for (const char **item = text_split(arena, list, ','); *item; item++)
        if (!value_parse(inputs->format, *item, ARENA_APPEND(arena, values, count), error))
            return false;
    *inputs = inputs_from_list(inputs->format, values, count);
    return true;
}

bool inputs_parse(struct arena *arena, const char *text, enum format_id format, uint64_t seed,
                  struct inputs *inputs, struct error *error)
{
    *inputs = (struct inputs){.format = &formats[format], .seed = seed};
    bool quick = text_equal(text, "quick");
    bool sampled = quick || text_equal(text, "compact");
    bool random = strncmp(text, "random:", 7) == 0;
    uint64_t count = 0;
    if (random && (!text_to_count(text + 7, MAX_COUNT, &count) || !count))
        return FAIL_USAGE(error, "in '%s', N must be a whole number from 1 to 2^40", text);
    /* binary16 has too few values to be worth sampling. */
    if (text_equal(text, "exhaustive") || ((sampled || random) && format == BINARY16)) {
        inputs_add(inputs, (struct stretch){.kind = format == BINARY64 ? STRETCH_STRATIFIED : STRETCH_RANGE,
                                            .count = (uint64_t)1 << (format == BINARY16 ? 16 : 32)});
    } else if (sampled || text_equal(text, "special")) {
        return samples_make(arena,
                            quick     ? SAMPLES_QUICK
                            : sampled ? SAMPLES_COMPACT
                                      : SAMPLES_SPECIAL,
                            inputs, error);
    } else if (random) {
        inputs_add(inputs, (struct stretch){.kind = STRETCH_RANDOM, .count = count});
    } else if (strncmp(text, "values:", 7) == 0) {
        return parse_values(arena, text + 7, inputs, error);
    } else {
        return parse_range(arena, text, inputs, error);
    }
    return true;
}

static uint64_t stratified(uint64_t seed, uint64_t index)
{
    /* A zero low word at every half binade brings in the zeros, infinities and powers of two. */
    return index << 32 | (index & 0x7ffff ? inputs_random(seed, index) >> 32 : 0);
}

static void fill_stretch(const struct inputs *inputs, const struct stretch *stretch, uint64_t begin,
                         size_t count, void *values)
{
    const struct format format = *inputs->format; /* a copy, which the stores below can't alias */
    uint64_t seed = inputs->seed;
    uint64_t first = stretch->first + begin;
    switch (stretch->kind) {
    case STRETCH_LIST:
        for (size_t i = 0; i < count; i++)
            values_set(&format, values, i, stretch->values[begin + i]);
        break;
    case STRETCH_RANGE:
        values_count_up(&format, values, first, count);
        break;
    case STRETCH_RANDOM:
        for (size_t i = 0; i < count; i++)
            values_set(&format, values, i, inputs_random(seed, begin + i));
        break;
    case STRETCH_STRATIFIED:
        for (size_t i = 0; i < count; i++)
            values_set(&format, values, i, stratified(seed, begin + i));
        break;
    }
}

/* The stretch that holds a position, which becomes the position within it. */
static const struct stretch *locate(const struct inputs *inputs, uint64_t *position)
{
    const struct stretch *stretch = inputs->stretches;
    for (; *position >= stretch->count; stretch++)
        *position -= stretch->count;
    return stretch;
}

bool inputs_are_consecutive(const struct inputs *inputs, uint64_t begin, size_t count, uint64_t *first)
{
    const struct stretch *stretch = locate(inputs, &begin);
    *first = stretch->first + begin;
    return stretch->kind == STRETCH_RANGE && count <= stretch->count - begin;
}

void inputs_fill(const struct inputs *inputs, uint64_t begin, size_t count, void *values)
{
    for (size_t done = 0; done < count;) {
        uint64_t position = begin + done;
        const struct stretch *stretch = locate(inputs, &position);
        size_t length =
            stretch->count - position < count - done ? (size_t)(stretch->count - position) : count - done;
        fill_stretch(inputs, stretch, position, length, (char *)values + done * format_bytes(inputs->format));
        done += length;
    }
}

uint64_t inputs_value(const struct inputs *inputs, uint64_t position)
{
    union {
        uint16_t half;
        uint32_t single;
        uint64_t wide;
    } value = {.wide = 0};
    inputs_fill(inputs, position, 1, &value);
    return values_get(inputs->format, &value, 0);
}

uint64_t *inputs_widened(struct arena *arena, const struct inputs *inputs)
{
    uint64_t *values = arena_alloc(arena, (size_t)inputs->count, sizeof *values);
    for (size_t i = 0; i < inputs->count; i++)
        values[i] = inputs_value(inputs, i);
    return values;
}
