#include "run/sets.h"

#include "base/text.h"

#include <inttypes.h>

struct made_set {
    const char *name;
    const struct inputs *inputs;
};

const char *sets_list_name(struct arena *arena, const struct user_lists *lists)
{
    uint64_t digest = 0;
    for (unsigned format = 0; format < FORMAT_COUNT; format++)
        for (size_t i = 0; i < lists->counts[format]; i++)
            digest = inputs_random(digest, lists->values[format][i]);
    return arena_printf(arena, "list:%016" PRIx64, digest);
}

bool sets_is_list(const char *name)
{
    return text_matches_glob(name, "list:*");
}

const struct inputs *sets_get(struct sets *sets, const char *name, enum format_id format, struct error *error)
{
    for (size_t i = 0; i < sets->made_count; i++)
        if (text_equal(sets->made[i].name, name) && sets->made[i].inputs->format == &formats[format])
            return sets->made[i].inputs;
    struct inputs *inputs = arena_alloc(sets->arena, 1, sizeof *inputs);
    if (sets_is_list(name)) {
        *inputs =
            inputs_from_list(&formats[format], sets->lists->values[format], sets->lists->counts[format]);
        if (!inputs->count) {
            error_format(error, EXIT_USAGE, "the input file does not hold %s values", format_names[format]);
            return NULL;
        }
    } else if (!inputs_parse(sets->arena, name, format, sets->seed, inputs, error)) {
        return NULL;
    }
    *ARENA_APPEND(sets->arena, sets->made, sets->made_count) =
        (struct made_set){arena_text(sets->arena, name), inputs};
    return inputs;
}
