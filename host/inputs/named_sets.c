#include "inputs/named_sets.h"

#include "base/text.h"
#include "inputs/samples.h"
#include "numeric/value_parse.h"

#include <string.h>

/* Hours of work: anything larger, such as all doubles in 1..2, is a mistake. */
static const uint64_t MAX_COUNT = (uint64_t)1 << 40;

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
