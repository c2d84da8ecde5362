#include "contract/loss.h"

const char *const loss_names[] = {"-0 as an input", "-0", "denormals", "infinities", "NaN",
                                  "NaN payloads",   NULL};

unsigned losses_of_value(const struct format *format, uint64_t value)
{
    if (value_is_nan(format, value))
        return BIT(LOSS_NAN) | BIT(LOSS_NAN_PAYLOAD);
    if (!value_is_finite(format, value))
        return BIT(LOSS_INFINITY);
    if (value_is_denormal(format, value))
        return BIT(LOSS_DENORMAL);
    return value == format->sign ? BIT(LOSS_MINUS_ZERO) : 0;
}

bool losses_can_be_set_aside(unsigned losses, enum op op)
{
    const struct function *function = op_function(op);
    bool in_table = function == &function_reciprocal || function == &function_reciprocal_root;
    return losses && (in_table || losses == BIT(LOSS_NAN_PAYLOAD));
}

void losses_add_clauses(struct arena *arena, unsigned losses, enum op op, bool abs, struct clause **clauses,
                        size_t *count)
{
    static const struct {
        enum loss loss;
        bool of_roots; /* only where a negative input gives NaN */
        const char *inputs;
    } touched[] = {
        {LOSS_MINUS_ZERO_INPUT, false, "-zero"},
        {LOSS_MINUS_ZERO, false, "-infinity"},
        {LOSS_MINUS_ZERO, false, "-underflow"},
        {LOSS_DENORMAL, false, "denormal"},
        {LOSS_DENORMAL, false, "underflow"},
        {LOSS_INFINITY, false, "infinity"},
        {LOSS_INFINITY, false, "zero"},
        {LOSS_INFINITY, false, "denormal"},
        {LOSS_NAN, false, "nan"},
        {LOSS_NAN, true, "-finite"},
        {LOSS_NAN, true, "-infinity"},
    };
    for (size_t i = 0; i < COUNT_OF(touched); i++) {
        if (!(losses & BIT(touched[i].loss)) || (abs && *touched[i].inputs == '-') ||
            (touched[i].of_roots && op_function(op)->takes_negatives))
            continue;
        struct rule *rule = arena_alloc(arena, 1, sizeof *rule);
        *rule = (struct rule){.name = "not carried", .ops = BIT(op), .unjudged = true};
        *ARENA_APPEND(arena, rule->inputs, rule->input_count) = touched[i].inputs;
        /* It fails only for a class that the op lacks, such as a root's underflow. */
        (void)clauses_add(arena, rule, op, abs, clauses, count, &(struct error){0});
    }
}
