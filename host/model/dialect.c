#include "model/dialect.h"

#include "base/json_map.h"

#include <string.h>

#define DIALECT(name, member, type, flags, detail)                                                           \
    JSON_FIELD(struct dialect, name, member, type, flags, detail)
static const struct json_field dialect_fields[] = {
    DIALECT("contract", contract, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_LIST(struct dialect, "profiles", profiles, profile_count, JSON_TEXT, JSON_REQUIRED, NULL),
    DIALECT("title", title, JSON_TEXT, JSON_REQUIRED, NULL),
    DIALECT("stage", stage, JSON_ENUM, JSON_REQUIRED, stage_names),
    DIALECT("ops", ops, JSON_SET, JSON_REQUIRED, op_names),
    DIALECT("modifiers", modifiers, JSON_BOOL, 0, NULL),
    DIALECT("scalar_reads", scalar_reads, JSON_TEXT, 0, NULL),
    DIALECT("needs_replicate", needs_replicate, JSON_BOOL, 0, NULL),
    DIALECT("needs_swizzle", needs_swizzle, JSON_BOOL, 0, NULL),
    {0},
};
static const struct json_shape dialect_shape = {dialect_fields, NULL};

static const struct json_field file_fields[] = {
    JSON_LIST(struct dialects, "dialects", items, count, JSON_OBJECT, JSON_REQUIRED, &dialect_shape),
    {0},
};

bool dialects_load(struct arena *arena, struct dialects *dialects, struct error *error)
{
    return json_read_embedded(arena, &(struct json_shape){file_fields, NULL}, "cases/profiles.json", dialects,
                              error);
}

bool dialect_has_profile(const struct dialect *dialect, const char *profile)
{
    for (size_t i = 0; i < dialect->profile_count; i++)
        if (text_equal(dialect->profiles[i], profile))
            return true;
    return !profile;
}

static const char **profile_names(struct arena *arena, const struct dialects *dialects)
{
    const char **names = NULL;
    size_t count = 0;
    *ARENA_APPEND(arena, names, count) = NULL;
    FOR_EACH (const struct dialect, dialect, dialects->items, dialects->count) {
        for (size_t i = 0; i < dialect->profile_count; i++) {
            if (names_find(names, dialect->profiles[i]) < 0) {
                names[count - 1] = dialect->profiles[i];
                *ARENA_APPEND(arena, names, count) = NULL;
            }
        }
    }
    return names;
}

bool dialects_find_profile(struct arena *arena, const struct dialects *dialects, const char *name,
                           struct profile *profile, struct error *error)
{
    unsigned index = 0;
    if (!names_parse(profile_names(arena, dialects), "profile", name, &index, error))
        return false;
    struct text contracts = {0};
    *profile = (struct profile){0};
    while (*stage_names[profile->stage] != *name) /* a profile starts with its stage's initial */
        profile->stage++;
    FOR_EACH (const struct dialect, dialect, dialects->items, dialects->count) {
        if (dialect_has_profile(dialect, name)) {
            text_join(&contracts, ",", dialect->contract);
            profile->ops |= dialect->ops;
        }
    }
    profile->contracts = text_finish(&contracts, arena);
    return true;
}

bool dialects_refuse_op(const struct dialects *dialects, const char *profile, enum op op, struct error *error)
{
    struct text titles = {0};
    for (size_t i = 0; i < dialects->count; i++)
        if (dialects->items[i].ops & BIT(op))
            text_join(&titles, ", ", dialects->items[i].title);
    error_format(error, EXIT_USAGE, "%s has no %s, which is in: %s", profile, op_names[op],
                 titles.length ? titles.data : "no Direct3D profile");
    text_free(&titles);
    return false;
}

static bool check_syntax(const struct dialect *dialect, const struct instruction *instruction,
                         struct error *error)
{
    const unsigned *swizzle = instruction->swizzle;
    bool replicates = swizzle[0] == swizzle[1] && swizzle[0] == swizzle[2] && swizzle[0] == swizzle[3];
    if (!dialect->modifiers && (instruction->saturate || instruction->abs))
        return FAIL_USAGE(error, "%s has no %s modifier", dialect->title,
                          instruction->saturate ? "_sat" : "_abs");
    if (!replicates && (instruction->selectors ? dialect->needs_replicate : dialect->needs_swizzle))
        return FAIL_USAGE(error, "in %s, the source of %s needs a replicate swizzle: .x, .y, .z or .w",
                          dialect->title, op_names[instruction->op]);
    return true;
}

size_t dialect_interpret(const struct dialect *dialect, const struct instruction *instruction,
                         struct instruction meanings[DIALECT_MAX_MEANINGS], struct error *error)
{
    if (!check_syntax(dialect, instruction, error))
        return 0;
    if (!dialect->scalar_reads) {
        meanings[0] = *instruction;
        return 1;
    }
    size_t count = 0;
    unsigned seen = 0;
    for (unsigned place = 0; place < REGISTER_WORDS; place++) {
        unsigned selector = instruction->swizzle[place];
        if (!strchr(dialect->scalar_reads, "xyzw"[place]) || (seen & BIT(selector)))
            continue;
        seen |= BIT(selector);
        meanings[count] = *instruction;
        meanings[count].selectors = 1;
        for (unsigned word = 0; word < REGISTER_WORDS; word++)
            meanings[count].swizzle[word] = selector;
        count++;
    }
    return count;
}
