#include "run/stream.h"

#include "os/system.h"

#include <stdlib.h>
#include <string.h>

enum {
    SLOT_BYTES = 4 << 20,
    FIRST_BATCH = 1 << 14,
};

/* Far under any watchdog's limit. */
static const double BATCH_SECONDS = 0.05;

/* NaNs in every format. A NaN can be a legal output, so only one that follows the poison counts as unwritten.
 */
static const uint32_t POISONS[2] = {0x7ff57ff5, 0xfff3fff3};

struct stream {
    struct stream_params params;
    struct gpu_slot *slot;
};

struct stream *stream_create(struct gpu *gpu, const struct stream_params *params, struct error *error)
{
    struct stream *stream = memory_alloc(1, sizeof *stream);
    *stream = (struct stream){*params, gpu_slot_create(gpu, SLOT_BYTES, error)};
    if (stream->slot)
        return stream;
    stream_destroy(stream);
    return NULL;
}

void stream_destroy(struct stream *stream)
{
    if (stream)
        gpu_slot_destroy(stream->slot);
    free(stream);
}

static size_t round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

static const void *run_slot(struct gpu_slot *slot, const struct stream_job *job, size_t count,
                            uint32_t poison, struct error *error)
{
    size_t padded = round_up(count, shader_granule(job->spec));
    return gpu_slot_submit(slot, job->program, padded, poison, error) ? gpu_slot_wait(slot, error) : NULL;
}

/* Runs the batch again under the other poison, and returns its outputs if the first run's were all real. */
static const void *confirm_written(struct gpu_slot *slot, const struct stream_job *job, size_t count,
                                   const void *outputs, struct error *error)
{
    const struct format *format = job->inputs->format;
    uint64_t poison = values_get(format, (uint32_t[]){POISONS[0], POISONS[0]}, 0);
    size_t first = 0;
    while (first < count && values_get(format, outputs, first) != poison)
        first++;
    if (first == count)
        return outputs;
    void *before = memcpy(memory_alloc(count, format_bytes(format)), outputs, count * format_bytes(format));
    outputs = run_slot(slot, job, count, POISONS[1], error);
    size_t unwritten = 0;
    for (size_t i = first; outputs && i < count; i++)
        unwritten += values_get(format, before, i) == poison && values_get(format, outputs, i) != poison;
    if (outputs && !unwritten)
        memcpy((void *)outputs, before, count * format_bytes(format));
    free(before);
    if (unwritten)
        error_format(error, EXIT_UNFINISHED, "the device dropped work: %zu of %zu outputs were never written",
                     unwritten, count);
    return unwritten ? NULL : outputs;
}

static bool run_batch(struct stream *stream, const struct stream_job *job, struct span *span,
                      struct error *error)
{
    const struct format *format = job->inputs->format;
    void *inputs = gpu_slot_inputs(stream->slot);
    inputs_fill(job->inputs, span->begin, span->count, inputs);
    for (size_t i = span->count; i % shader_granule(job->spec); i++)
        values_set(format, inputs, i, format->one);
    span->inputs = inputs;
    span->outputs = run_slot(stream->slot, job, span->count, POISONS[0], error);
    if (span->outputs)
        span->outputs = confirm_written(stream->slot, job, span->count, span->outputs, error);
    return span->outputs != NULL;
}

struct sink {
    const struct judge *judge;
    struct arena *arena;
    struct measurement *total;
    char *outputs;
};

static bool run_job(struct stream *stream, const struct stream_job *job, const struct sink *sink,
                    struct error *error)
{
    size_t bytes = format_bytes(job->inputs->format);
    size_t granule = shader_granule(job->spec);
    size_t limit = shader_batch_limit(job->spec) < SLOT_BYTES / bytes ? shader_batch_limit(job->spec)
                                                                      : SLOT_BYTES / bytes;
    size_t wanted = stream->params.batch ? stream->params.batch : FIRST_BATCH;
    for (struct span span = {.begin = job->begin}; span.begin < job->end; span.begin += span.count) {
        span.count =
            round_up(wanted, granule) > limit ? limit / granule * granule : round_up(wanted, granule);
        span.count = span.count < job->end - span.begin ? span.count : (size_t)(job->end - span.begin);
        double started = os_seconds();
        if (!run_batch(stream, job, &span, error))
            return false;
        if (!stream->params.batch)
            wanted = os_seconds() - started < BATCH_SECONDS ? 2 * span.count : span.count / 2 + 1;
        if (sink->judge)
            judge_span(sink->arena, sink->judge, &span, sink->total);
        else
            memcpy(sink->outputs + (span.begin - job->begin) * bytes, span.outputs, span.count * bytes);
        if (job->on_batch && !job->on_batch(job->context, error))
            return false;
    }
    return true;
}

bool stream_measure(struct stream *stream, const struct stream_job *job, const struct judge *judge,
                    struct arena *arena, struct measurement *total, struct error *error)
{
    return run_job(stream, job, &(struct sink){.judge = judge, .arena = arena, .total = total}, error);
}

bool stream_read(struct stream *stream, const struct stream_job *job, void *outputs, struct error *error)
{
    return run_job(stream, job, &(struct sink){.outputs = outputs}, error);
}
