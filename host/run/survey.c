#include "run/survey.h"

#include "base/embedded.h"
#include "model/glsl.h"
#include "numeric/exact.h"

#include <string.h>

static const char *const kind_names[] = {"differs", "leans", "breaks", NULL};
static const char *const scope_names[] = {
    "all", "normal", "exact result", "denormal input", "denormal result", NULL};
static const char *const sign_names[] = {"any", "one", "input", "zero or infinity", NULL};

#define SURVEY(name, member, type, flags, detail) JSON_FIELD(struct survey, name, member, type, flags, detail)
static const struct json_field survey_fields[] = {
    SURVEY("name", name, JSON_TEXT, JSON_REQUIRED, NULL),
    SURVEY("ops", ops, JSON_SET, JSON_REQUIRED, op_names),
    SURVEY("kind", kind, JSON_ENUM, 0, kind_names),
    SURVEY("inputs", inputs, JSON_TEXT, JSON_REQUIRED, NULL),
    SURVEY("where", scope, JSON_ENUM, 0, scope_names),
    SURVEY("expr", expression, JSON_TEXT, 0, NULL),
    SURVEY("abs", abs, JSON_BOOL, 0, NULL),
    JSON_LIST(struct survey, "forms", forms, form_count, JSON_OBJECT, 0, &form_shape),
    SURVEY("reference", reference, JSON_TEXT, 0, NULL),
    SURVEY("expected", expected, JSON_TEXT, 0, NULL),
    SURVEY("only_outputs", sign, JSON_ENUM, 0, sign_names),
    SURVEY("try_precise", try_precise, JSON_BOOL, 0, NULL),
    SURVEY("found", found, JSON_TEXT, JSON_REQUIRED, NULL),
    SURVEY("absent", absent, JSON_TEXT, JSON_REQUIRED, NULL),
    {0},
};
static const struct json_shape survey_shape = {survey_fields, NULL};

static const struct json_field file_fields[] = {
    JSON_LIST(struct surveys, "behaviours", items, count, JSON_OBJECT, JSON_REQUIRED, &survey_shape),
    {0},
};

bool surveys_load(struct arena *arena, struct surveys *surveys, struct error *error)
{
    return json_read_embedded(arena, &(struct json_shape){file_fields, NULL}, "cases/behaviours.json",
                              surveys, error);
}

struct spec survey_spec(struct arena *arena, const struct survey *survey, enum op op, const char *expression,
                        bool precise)
{
    struct spec spec = spec_plain(op, STAGE_COMPUTE);
    spec.abs = survey->abs;
    if (!expression)
        return spec;
    const char *scalar = glsl_type(op_format_id(op), 1);
    const char *opaque = embedded_text(op_format_id(op) == BINARY64 ? "shaders/opaque_double.glsl"
                                                                    : "shaders/opaque_float.glsl");
    spec.lowering = LOWERING_CUSTOM;
    spec.function = arena_printf(arena, "%s%s f(%s x)\n{\n    %s%s r = %s;\n    return r;\n}",
                                 strstr(expression, "opaque") ? opaque : "", scalar, scalar,
                                 precise ? "precise " : "", scalar, expression);
    return spec;
}

bool survey_covers(const struct survey *survey, enum op op, uint64_t input)
{
    const struct format *format = op_format(op);
    if (survey->scope == SCOPE_ALL || !exact_exists(op, input))
        return survey->scope == SCOPE_ALL;
    uint64_t first = 0;
    uint64_t last = 0;
    exact_normal_inputs(op, &first, &last);
    uint64_t magnitude = value_magnitude(format, input);
    if (survey->scope == SCOPE_DENORMAL_INPUT)
        return magnitude < first && value_is_finite(format, exact_rounded(op, input));
    if (survey->scope == SCOPE_DENORMAL_RESULT)
        return magnitude > last;
    return magnitude >= first && magnitude <= last &&
           (survey->scope == SCOPE_NORMAL || exact_of(op, input).m == (uint64_t)1 << 52);
}

bool survey_counts(const struct survey *survey, enum op op, uint64_t input, uint64_t output,
                   uint64_t expected)
{
    const struct format *format = op_format(op);
    uint64_t magnitude = value_magnitude(format, output);
    const bool signs[] = {[SIGN_ANY] = true,
                          [SIGN_ONE] = output == format->one,
                          [SIGN_INPUT] = output == input,
                          [SIGN_ZERO_OR_INFINITY] = !magnitude || magnitude == format->infinity};
    return value_canonical(format, output) != value_canonical(format, expected) && signs[survey->sign];
}
