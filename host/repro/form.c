#include "repro/form.h"

#include "numeric/value_print.h"
#include "run/sets.h"

/* An item or, for a picture, the items that show one register. */
static size_t example_values(const struct spec *spec)
{
    return shader_item_values(spec) * (spec->picture ? REGISTER_WORDS : 1);
}

static void lay_out_examples(struct arena *arena, const struct subject *subject, const struct spec *spec,
                             struct form *form)
{
    size_t span = example_values(spec);
    form->input_count = span * subject->example_count;
    form->inputs = arena_alloc(arena, form->input_count, sizeof *form->inputs);
    for (size_t i = 0; i < subject->example_count; i++) {
        const struct example *example = &subject->examples[i];
        form->checks[form->check_count++] =
            (struct check){example, i * span + (size_t)(example->position % span)};
        for (size_t lane = 0; lane < span; lane++)
            form->inputs[i * span + lane] = spec->instruction ? example->source[lane] : example->input;
    }
}

/* The inputs that run together with the first example, where the result's set can be made again. */
static void lay_out_neighbours(struct arena *arena, const struct result *result,
                               const struct subject *subject, struct form *form)
{
    const struct spec *spec = subject->spec;
    static const struct user_lists no_lists;
    struct sets sets = {.arena = arena, .seed = result->options.seed, .lists = &no_lists};
    const struct inputs *inputs = NULL;
    if (subject->finding.rule && !spec->instruction && subject->item->inputs)
        inputs = sets_get(&sets, subject->item->inputs, op_format_id(spec->op), &(struct error){0});
    uint64_t position = subject->examples[0].position;
    if (!inputs || position >= inputs->count)
        return;
    size_t item = shader_item_values(spec);
    size_t span = shader_granule(spec);
    uint64_t begin = position - position % span;
    size_t count = inputs->count - begin < span ? (size_t)(inputs->count - begin) : span;
    void *values = arena_alloc(arena, count, format_bytes(inputs->format));
    inputs_fill(inputs, begin, count, values);
    form->input_count = rounded_up(count, item);
    form->inputs = arena_alloc(arena, form->input_count, sizeof *form->inputs);
    for (size_t i = 0; i < form->input_count; i++)
        form->inputs[i] = values_get(inputs->format, values, i < count ? i : count - 1);
    for (size_t i = 0; i < subject->example_count; i++) {
        const struct example *example = &subject->examples[i];
        uint64_t index = example->position - begin;
        if (index < count && form->inputs[index] == example->input)
            form->checks[form->check_count++] = (struct check){example, (size_t)index};
    }
}

bool form_build(struct arena *arena, const struct result *result, const struct subject *subject,
                enum form_size size, struct form *form, struct error *error)
{
    *form = (struct form){.size = size};
    struct spec spec = *subject->spec;
    if (size == FORM_SCALAR) {
        /* Any other width is what its case is about. */
        bool usual = spec.width == spec_plain(spec.op, spec.stage).width;
        spec.width = 1;
        if (!usual || !spec_check(&spec, &(struct error){0}))
            return true;
    }
    if (size == FORM_NEIGHBOURS)
        lay_out_neighbours(arena, result, subject, form);
    else
        lay_out_examples(arena, subject, &spec, form);
    struct shader_params params = {&spec, &result->device, form->inputs,
                                   spec.operand == OPERAND_CONSTANT ? form->input_count : 0};
    return !form->check_count || shader_build(arena, &params, &form->shader, error) ||
           FAIL_IN(error, "%s", subject->name);
}

size_t form_items(const struct form *form)
{
    return form->input_count / shader_item_values(&form->shader.spec);
}

size_t form_groups(const struct form *form)
{
    return (form_items(form) + SHADER_GROUP_SIZE - 1) / SHADER_GROUP_SIZE;
}

static uint64_t repeated(const struct format *format, unsigned byte)
{
    return UINT64_MAX / 0xff * byte >> (64 - format->bits);
}

unsigned form_poison(const struct form *form)
{
    static const unsigned bytes[] = {0xa5, 0x5a, 0x96, 0x69, 0xc3};
    const struct format *format = op_format(form->shader.spec.op);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        bool taken = false;
        for (const struct check *check = form->checks; check < form->checks + form->check_count; check++)
            taken |= check->example->output == repeated(format, bytes[i]) ||
                     allowed_contains(format, &check->example->allowed, repeated(format, bytes[i]));
        if (!taken)
            return bytes[i];
    }
    return bytes[0]; /* under a rule that allows nearly everything */
}

uint64_t form_poison_value(const struct form *form)
{
    return repeated(op_format(form->shader.spec.op), form_poison(form));
}

size_t check_ranges(const struct format *format, const struct check *check,
                    struct bit_range ranges[CHECK_MAX_RANGES])
{
    const struct allowed *allowed = &check->example->allowed;
    size_t count = 0;
    for (; count < allowed->count; count++)
        ranges[count] = (struct bit_range){allowed->ranges[count].first, allowed->ranges[count].last};
    if (allowed->nan) {
        ranges[count++] = (struct bit_range){format->infinity + 1, format->sign - 1};
        ranges[count++] =
            (struct bit_range){format->sign | (format->infinity + 1), format->sign | (format->sign - 1)};
    }
    return count;
}

const char *check_input_text(struct arena *arena, const struct spec *spec, const struct check *check)
{
    const struct format *format = op_format(spec->op);
    const struct example *example = check->example;
    struct text text = {0};
    text_printf(&text, "%s (%s)", value_hex(format, example->input).text,
                value_decimal(format, example->input).text);
    if (spec->instruction) {
        size_t components = SHADER_ITEM_BYTES / format_bytes(format);
        text_printf(&text, " for component %zu, from the register", check->index % components);
        for (size_t i = 0; i < components; i++)
            text_join(&text, " ", value_hex(format, example->source[i]).text);
    }
    return text_finish(&text, arena);
}

const char *check_allowed_text(struct arena *arena, const struct spec *spec, const struct check *check)
{
    return spec->picture ? "0xffffffff (white)"
                         : allowed_text(arena, op_format(spec->op), &check->example->allowed);
}
