#include "inputs/landmarks.h"

#include "base/json_map.h"

struct landmarks_file {
    struct landmarks *items;
    size_t count;
};

static const struct json_field fields[] = {
    JSON_FIELD(struct landmarks, "op", op, JSON_ENUM, JSON_REQUIRED, op_names),
    JSON_FIELD(struct landmarks, "why", why, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_LIST(struct landmarks, "edges", edges, edge_count, JSON_TEXT, 0, NULL),
    JSON_LIST(struct landmarks, "hard", hard, hard_count, JSON_TEXT, 0, NULL),
    JSON_FIELD(struct landmarks, "step", step, JSON_TEXT, 0, NULL),
    JSON_FIELD(struct landmarks, "compact_steps", compact_steps, JSON_UNSIGNED, 0, NULL),
    JSON_FIELD(struct landmarks, "quick_steps", quick_steps, JSON_UNSIGNED, 0, NULL),
    JSON_LIST(struct landmarks, "whole", whole, whole_count, JSON_TEXT, 0, NULL),
    {0},
};
static const struct json_shape shape = {fields, NULL};

static const struct json_field file_fields[] = {
    JSON_LIST(struct landmarks_file, "functions", items, count, JSON_OBJECT, JSON_REQUIRED, &shape),
    {0},
};

bool landmarks_load(struct arena *arena, const struct function *function, struct landmarks *landmarks,
                    struct error *error)
{
    struct landmarks_file file = {0};
    *landmarks = (struct landmarks){0};
    if (!json_read_embedded(arena, &(struct json_shape){file_fields, NULL}, "cases/inputs/functions.json",
                            &file, error))
        return false;
    FOR_EACH (const struct landmarks, item, file.items, file.count)
        if (op_function(item->op) == function)
            *landmarks = *item;
    return true;
}
