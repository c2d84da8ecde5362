#include "run/batch.h"

#include "os/system.h"

#include <stdlib.h>
#include <string.h>

/* NaNs in every format. A NaN can be a legal output, so only one that follows the poison counts as unwritten.
 */
static const uint32_t POISONS[2] = {0x7ff57ff5, 0xfff3fff3};

static uint64_t first_poison(const struct format *format)
{
    return ((uint64_t)POISONS[0] << 32 | POISONS[0]) >> (64 - format->bits);
}

static size_t padded_count(const struct batch *batch)
{
    size_t granule = shader_granule(batch->job->spec);
    return (batch->span.count + granule - 1) / granule * granule;
}

static void load(struct batch *batch, uint32_t poison)
{
    gpu_slot_load(batch->slot, padded_count(batch) * format_bytes(batch->job->inputs->format), poison);
}

void batch_fill(void *context)
{
    struct batch *batch = context;
    const struct inputs *inputs = batch->job->inputs;
    void *values = gpu_slot_inputs(batch->slot);
    inputs_fill(inputs, batch->span.begin, batch->span.count, values);
    for (size_t i = batch->span.count, padded = padded_count(batch); i < padded; i++)
        values_set(inputs->format, values, i, inputs->format->one);
    batch->span.inputs =
        inputs_are_consecutive(inputs, batch->span.begin, batch->span.count, &batch->span.first_input)
            ? NULL
            : values;
    batch->span.watched = first_poison(inputs->format);
    load(batch, POISONS[0]);
}

bool batch_submit(struct batch *batch, struct error *error)
{
    batch->submitted = os_seconds();
    return gpu_slot_submit(batch->slot, batch->job->program, error);
}

void batch_consume(void *context)
{
    struct batch *batch = context;
    const struct format *format = batch->job->inputs->format;
    const struct judge *judge = batch->sink->judge;
    struct span *span = &batch->span;
    span->outputs = gpu_slot_outputs(batch->slot);
    if (judge) {
        arena_free(&batch->arena);
        batch->measurement = judge_measurement(&batch->arena, judge);
        batch->poisoned = judge_span(&batch->arena, judge, span, batch->measurement);
        return;
    }
    size_t bytes = format_bytes(format);
    memcpy(batch->sink->outputs + (span->begin - batch->job->begin) * bytes, span->outputs,
           span->count * bytes);
    batch->poisoned = false;
    for (size_t i = 0; i < span->count; i++)
        batch->poisoned |= values_get(format, span->outputs, i) == span->watched;
}

bool batch_confirm(struct batch *batch, struct error *error)
{
    const struct format *format = batch->job->inputs->format;
    const struct span *span = &batch->span;
    unsigned char *suspects =
        memory_alloc(span->count / 8 + 1, 1); /* a bit each, as a copy takes megabytes */
    for (size_t i = 0; i < span->count; i++)
        if (values_get(format, span->outputs, i) == span->watched)
            suspects[i / 8] |= (unsigned char)BIT(i % 8);
    load(batch, POISONS[1]);
    const void *after = batch_submit(batch, error) && gpu_slot_wait(batch->slot, error)
                            ? gpu_slot_outputs(batch->slot)
                            : NULL;
    size_t unwritten = 0;
    for (size_t i = 0; after && i < span->count; i++)
        unwritten += (suspects[i / 8] & BIT(i % 8)) && values_get(format, after, i) != span->watched;
    free(suspects);
    return after && (!unwritten ||
                     FAIL_UNFINISHED(error, "the device dropped work: %zu of %zu outputs were never written",
                                     unwritten, span->count));
}
