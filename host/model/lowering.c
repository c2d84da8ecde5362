#include "model/lowering.h"

#include "base/json_map.h"
#include "model/glsl.h"

static const struct json_field lowering_fields[] = {
    JSON_FIELD(struct lowering, "name", name, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_FIELD(struct lowering, "description", description, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_FIELD(struct lowering, "ops", ops, JSON_SET, JSON_REQUIRED, op_names),
    JSON_FIELD(struct lowering, "expr", expression, JSON_TEXT, JSON_REQUIRED, NULL),
    {0},
};
static const struct json_shape lowering_shape = {lowering_fields, NULL};

static const struct json_field file_fields[] = {
    JSON_LIST(struct lowerings, "lowerings", items, count, JSON_OBJECT, JSON_REQUIRED, &lowering_shape),
    {0},
};

bool lowerings_load(struct arena *arena, struct lowerings *lowerings, struct error *error)
{
    return json_read_embedded(arena, &(struct json_shape){file_fields, NULL}, "cases/lowerings.json",
                              lowerings, error);
}

unsigned lowerings_ops(const struct lowerings *lowerings, const char *name, struct error *error)
{
    struct text choices = {0};
    unsigned ops = 0;
    for (size_t i = 0; i < lowerings->count; i++) {
        const struct lowering *lowering = &lowerings->items[i];
        ops |= text_equal(lowering->name, name) ? lowering->ops : 0;
        if (!i || !text_equal(lowering->name, lowering[-1].name))
            text_join(&choices, ", ", lowering->name);
    }
    if (!ops)
        error_format(error, EXIT_USAGE, "unknown lowering '%s'; the choices are: bare, %s", name,
                     text_string(&choices));
    text_free(&choices);
    return ops;
}

const struct lowering *lowerings_find(const struct lowerings *lowerings, const char *name, enum op op)
{
    for (size_t i = 0; i < lowerings->count; i++)
        if (text_equal(lowerings->items[i].name, name) && (lowerings->items[i].ops & BIT(op)))
            return &lowerings->items[i];
    return NULL;
}

void lowering_apply(struct arena *arena, const struct lowering *lowering, struct spec *spec)
{
    bool doubles = op_format_id(spec->op) == BINARY64;
    const char *const slots[][2] = {
        {"${r}", glsl_plain(arena, spec->op, spec->abs)},
        {"${x}", spec->abs ? "abs(x)" : "x"},
        {"${max}", doubles ? "1.7976931348623157e308lf" : "3.402823466e38"},
        {"${min}", doubles ? "2.2250738585072014e-308lf" : "1.175494351e-38"},
        {"${inf}", glsl_constant(arena, op_format_id(spec->op), op_format(spec->op)->infinity)},
    };
    spec->lowering = lowering->name;
    spec->expression = glsl_fill(arena, lowering->expression, slots, COUNT_OF(slots));
}
