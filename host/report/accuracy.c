#include "report/accuracy.h"

#include <math.h>

/* Negative where nothing was measured. RelaxedPrecision asks for less than the format has. */
static double worst_error(const struct result *result, enum op op, enum scale scale)
{
    struct scales scales = scales_of(result, 1, op);
    double worst = -1;
    FOR_EACH (const struct case_result, item, result->cases, result->case_count)
        if (item->spec.op == op && !item->spec.relaxed)
            worst = fmax(worst, scales_worst(&scales, &item->measurement, scale));
    return worst;
}

/* The same over the operands that the API's own contract bounds, where that contract is met. A
 * transcendental's bound varies, so the output nearest it need not have the largest error. */
static double worst_bounded_ulp(const struct result *result, struct verdict_rows verdicts, enum op op)
{
    FOR_EACH (const struct verdict_row, row, verdicts.items, verdicts.count) {
        if (row->op == op && !op_function(op)->transcendental && row->status == STATUS_PASS &&
            bound_error_exists(&row->worst) && api_is_bound_by(result->device.api, row->contract->contract))
            return fabs(reference_error(op, row->worst.pair).ulp);
    }
    return INFINITY;
}

/* Or negative. Where only some binades are absolute, those are the bounded ones. */
static double worst_bounded_absolute(const struct result *result, enum op op)
{
    double worst = -1;
    FOR_EACH (const struct case_result, item, result->cases, result->case_count)
        if (item->spec.op == op)
            worst = fmax(worst, scales_bounded(result, item));
    struct scales scales = scales_of(result, 1, op);
    return (scales.some & ~scales.all) & BIT(SCALE_ABSOLUTE) ? -1 : worst;
}

/* Where the function's inputs are split between the scales, which of them this one has. */
static const char *split_note(struct arena *arena, const struct result *result, enum op op, enum scale scale)
{
    struct scales scales = scales_of(result, 1, op);
    if (scales.all & BIT(scale))
        return "";
    if (!(scales.some & BIT(scale)))
        return "(where a bound is absolute)";
    int first = 1 - op_format(op)->max_exponent;
    int last = op_format(op)->max_exponent;
    while (first < last && !(scales_at(&scales, first) & BIT(SCALE_ABSOLUTE)))
        first++;
    while (first < last && !(scales_at(&scales, last) & BIT(SCALE_ABSOLUTE)))
        last--;
    for (int exponent = first; exponent <= last; exponent++)
        if (scales_at(&scales, exponent) & BIT(SCALE_ULP))
            return scale == SCALE_ULP ? "(where a bound is relative)"
                                      : "(where a bound is absolute, or none)";
    return arena_printf(arena, "(%s %g to %g)", scale == SCALE_ULP ? "except from" : "from", ldexp(1, first),
                        ldexp(2, last));
}

static struct accuracy_row *row_for(struct arena *arena, struct accuracy *accuracy, enum op op)
{
    const char *label = op_function(op)->formula;
    FOR_EACH (struct accuracy_row, row, accuracy->rows, accuracy->count)
        if (row->label == label)
            return row;
    struct accuracy_row *row = ARENA_APPEND(arena, accuracy->rows, accuracy->count);
    row->label = label;
    row->note = "";
    for (unsigned format = 0; format < FORMAT_COUNT; format++)
        row->cells[format] = "-";
    return row;
}

const char *accuracy_cell(struct arena *arena, const struct result *result, struct verdict_rows verdicts,
                          enum op op, enum scale scale, bool *bracketed)
{
    double worst = worst_error(result, op, scale);
    if (scale == SCALE_ABSOLUTE && !op_function(op)->has_zeros) /* only verdicts then keep such an error */
        worst = worst_bounded_absolute(result, op);
    if (worst < 0)
        return NULL;
    /* An error far outside the promised range would otherwise look like a bug that was let pass. */
    bool in_ulps = scale == SCALE_ULP;
    double bounded = in_ulps ? worst_bounded_ulp(result, verdicts, op) : worst_bounded_absolute(result, op);
    if (in_ulps ? worst <= bounded + 0.25 : bounded < 0 || worst <= bounded * 1.01)
        return scale_text(arena, scale, worst);
    *bracketed = true;
    return arena_printf(arena, "%s (%s)", scale_text(arena, scale, worst), scale_text(arena, scale, bounded));
}

struct accuracy accuracy_of(struct arena *arena, const struct result *result, struct verdict_rows verdicts,
                            enum scale scale)
{
    struct accuracy accuracy = {.format_count = DEVICE_FORMAT_COUNT};
    for (unsigned op = 0; op < OP_COUNT; op++) {
        bool bracketed = false;
        const char *cell = accuracy_cell(arena, result, verdicts, op, scale, &bracketed);
        if (!cell)
            continue;
        struct accuracy_row *row = row_for(arena, &accuracy, op);
        row->cells[op_format_id(op)] = cell;
        if (!op_runs_on_devices(op))
            accuracy.format_count = FORMAT_COUNT;
        if (bracketed)
            row->note = scale == SCALE_ULP ? "(in the API's bounded range)" : "(in the bounded range)";
        else if (!*row->note)
            row->note = split_note(arena, result, op, scale);
    }
    accuracy.headings =
        arena_printf(arena, "worst error, %s|half|float|double|%s(of normal inputs and results)",
                     scale_units[scale], accuracy.format_count > BFLOAT16 ? "bfloat16|" : "");
    return accuracy;
}
