#include "report/accuracy.h"

#include "numeric/value_print.h"

#include <math.h>

/* Negative where nothing was measured. RelaxedPrecision asks for less than the format has. */
static double worst_ulp(const struct result *result, enum op op)
{
    double worst = -1;
    FOR_EACH (const struct case_result, item, result->cases, result->case_count) {
        const struct measurement *measurement = measurement_without_zeros(&item->measurement);
        if (item->spec.op == op && !item->spec.relaxed && measurement->statistics.measured)
            worst = fmax(worst, measurement->max_ulp);
    }
    return worst;
}

/* The same over the operands that the API's own contract bounds, where that contract is met. */
static double worst_bounded_ulp(const struct result *result, struct verdict_rows verdicts, enum op op)
{
    FOR_EACH (const struct verdict_row, row, verdicts.items, verdicts.count) {
        if (row->op == op && row->status == STATUS_PASS && bound_error_exists(&row->worst) &&
            api_is_bound_by(result->device.api, row->contract->contract))
            return fabs(reference_error(op, row->worst.pair).ulp);
    }
    return INFINITY;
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
                          enum op op, bool *bracketed)
{
    double worst = worst_ulp(result, op);
    if (worst < 0)
        return NULL;
    /* An error far outside the promised range would otherwise look like a bug that was let pass. */
    double bounded = worst_bounded_ulp(result, verdicts, op);
    if (worst <= bounded + 0.25)
        return arena_text(arena, value_error_text(worst).text);
    *bracketed = true;
    return arena_printf(arena, "%s (%s)", value_error_text(worst).text, value_error_text(bounded).text);
}

struct accuracy accuracy_of(struct arena *arena, const struct result *result, struct verdict_rows verdicts)
{
    struct accuracy accuracy = {.format_count = DEVICE_FORMAT_COUNT};
    for (unsigned op = 0; op < OP_COUNT; op++) {
        bool bracketed = false;
        const char *cell = accuracy_cell(arena, result, verdicts, op, &bracketed);
        if (!cell)
            continue;
        struct accuracy_row *row = row_for(arena, &accuracy, op);
        row->cells[op_format_id(op)] = cell;
        if (!op_runs_on_devices(op))
            accuracy.format_count = FORMAT_COUNT;
        if (bracketed)
            row->note = "(in the API's bounded range)";
    }
    accuracy.headings =
        arena_printf(arena, "worst error, ULP|half|float|double|%s(of normal inputs and results)",
                     accuracy.format_count > BFLOAT16 ? "bfloat16|" : "");
    return accuracy;
}
