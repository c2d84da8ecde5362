/* A ring of batches. The pool fills them and judges them, while the caller's thread alone drives the device,
 * and joins the results in order. */
#include "run/stream.h"

#include "os/system.h"
#include "run/batch.h"

#include <math.h>
#include <stdlib.h>

enum {
    SLOT_BYTES = 16 << 20, /* each submit has a fixed cost, which smaller ones show */
    FIRST_BATCH = 1 << 14,
    MOST_IN_FLIGHT = 2, /* one that runs, and one ready to follow it */
    /* With its two buffers, and their copies where memory is uncached, this keeps the ring under 256 MiB. */
    MOST_BATCHES = MOST_IN_FLIGHT + 1,
};

/* Far under any watchdog's limit. */
static const double BATCH_SECONDS = 0.05;

struct stream {
    void *gpu;
    size_t fixed_batch;
    const struct filter *filter;
    struct thread_pool *pool;
    unsigned jobs;
    struct batch ring[MOST_BATCHES]; /* each gets its slot when a job first needs it */
    size_t ring_size;
};

struct stream *stream_create(const struct backend *backend, void *gpu, const struct stream_params *params,
                             struct error *error)
{
    unsigned jobs = params->jobs ? params->jobs : os_core_count();
    jobs =
        jobs < MOST_BATCHES * MOST_PARTS ? jobs : MOST_BATCHES * MOST_PARTS; /* more would never have work */
    struct stream *stream = memory_alloc(1, sizeof *stream);
    stream->gpu = gpu;
    stream->fixed_batch = params->batch;
    stream->jobs = jobs;
    stream->ring_size = MOST_BATCHES;
    for (size_t i = 0; i < MOST_BATCHES; i++)
        stream->ring[i].backend = backend;
    if ((stream->filter = filter_choose(params->simd, error)) &&
        (stream->pool = thread_pool_create(jobs, error)) &&
        (stream->ring[0].slot = backend->slot_create(gpu, SLOT_BYTES, error)))
        return stream;
    stream_destroy(stream);
    return NULL;
}

void stream_destroy(struct stream *stream)
{
    if (!stream)
        return;
    thread_pool_destroy(stream->pool);
    for (size_t i = 0; i < MOST_BATCHES; i++)
        batch_free(&stream->ring[i]);
    free(stream);
}

/* A job under way. Its batches are numbered from 0, and pass these counts in turn. */
struct flow {
    struct stream *stream;
    const struct stream_job *job;
    const struct sink *sink;
    uint64_t planned, submitted, fetched, joined;
    uint64_t failed;   /* the first batch that will not be joined, or UINT64_MAX */
    uint64_t position; /* of the next batch to plan */
    size_t wanted;     /* and its size */
    double idle_since; /* when the device last finished one */
};

static struct batch *batch_at(const struct flow *flow, uint64_t number)
{
    return &flow->stream->ring[number % flow->stream->ring_size];
}

static void give(struct flow *flow, struct batch *batch, void (*run)(void *context, size_t part))
{
    batch->task = (struct task){.run = run, .context = batch, .parts = batch->part_count};
    thread_pool_add(flow->stream->pool, &batch->task);
}

static size_t next_count(const struct flow *flow)
{
    size_t granule = flow->job->program->granule;
    size_t room =
        SLOT_BYTES / format_bytes(flow->job->inputs->format) / (flow->job->inputs->numerators ? 2 : 1);
    size_t limit = flow->job->program->batch_limit < room ? flow->job->program->batch_limit : room;
    limit -= limit % granule;
    size_t count = flow->wanted < limit ? rounded_up(flow->wanted, granule) : limit;
    return count < flow->job->end - flow->position ? count : (size_t)(flow->job->end - flow->position);
}

static void plan(struct flow *flow)
{
    struct batch *batch = batch_at(flow, flow->planned);
    if (!batch->slot &&
        !(batch->slot = batch->backend->slot_create(flow->stream->gpu, SLOT_BYTES, &(struct error){0}))) {
        /* A small heap makes a small ring. No job has yet gone round it, so every batch keeps its place. */
        flow->stream->ring_size = (size_t)flow->planned;
        return;
    }
    batch->job = flow->job;
    batch->sink = flow->sink;
    batch->begin = flow->position;
    batch->count = next_count(flow);
    batch_divide(batch, flow->stream->jobs);
    flow->position += batch->count;
    flow->planned++;
    give(flow, batch, batch_fill);
}

static void submit(struct flow *flow, struct error *error)
{
    if (batch_submit(batch_at(flow, flow->submitted), error))
        flow->submitted++;
    else
        flow->failed = flow->submitted;
}

/* Aims the next batches at BATCH_SECONDS, but grows with care, as other inputs may be slower. */
static void resize(struct flow *flow, const struct batch *batch)
{
    double now = os_seconds();
    double seconds = fmax(now - fmax(batch->submitted, flow->idle_since), BATCH_SECONDS / 4);
    flow->idle_since = now;
    if (!flow->stream->fixed_batch)
        flow->wanted = (size_t)((double)batch->count * BATCH_SECONDS / seconds) + 1;
}

static void fetch(struct flow *flow, struct error *error)
{
    struct batch *batch = batch_at(flow, flow->fetched);
    if (!batch->backend->wait(batch->slot, error)) {
        flow->failed = flow->fetched;
        return;
    }
    resize(flow, batch);
    flow->fetched++;
    give(flow, batch, batch_consume);
}

static bool is_in_flight(const struct flow *flow)
{
    return flow->fetched < flow->submitted && flow->fetched < flow->failed;
}

static void join(struct flow *flow, struct error *error)
{
    struct batch *batch = batch_at(flow, flow->joined);
    bool poisoned = batch_is_poisoned(batch);
    while (poisoned && is_in_flight(flow))
        fetch(flow, error);
    /* After a failure the device is left alone, and the first cause stands. */
    if (poisoned && (flow->failed != UINT64_MAX || !batch_confirm(batch, error))) {
        flow->failed = flow->joined;
        return;
    }
    flow->joined++;
    if (!batch_join(batch, error) || (flow->job->on_batch && !flow->job->on_batch(flow->job->context, error)))
        flow->failed = flow->joined;
}

/* Does the most urgent thing that can be done, or waits until there is one. */
static void step(struct flow *flow, struct error *error)
{
    struct thread_pool *pool = flow->stream->pool;
    bool sound = flow->failed == UINT64_MAX;
    uint64_t depth = flow->job->program->overlaps ? MOST_IN_FLIGHT : 1;
    bool device_is_full = flow->submitted - flow->fetched >= depth;
    const struct task *filling = sound && flow->submitted < flow->planned && !device_is_full
                                     ? &batch_at(flow, flow->submitted)->task
                                     : NULL;
    const struct task *consuming = flow->joined < flow->fetched ? &batch_at(flow, flow->joined)->task : NULL;
    if (filling && thread_pool_is_done(pool, filling))
        submit(flow, error);
    else if (sound && flow->position < flow->job->end &&
             flow->planned - flow->joined < flow->stream->ring_size)
        plan(flow);
    else if (consuming && thread_pool_is_done(pool, consuming))
        join(flow, error);
    /* A wait for the device sees nothing else, so it comes last unless the device has all it can take. */
    else if (is_in_flight(flow) && (device_is_full || (!filling && !consuming)))
        fetch(flow, error);
    else
        thread_pool_await(pool, filling ? filling : consuming, consuming ? consuming : filling);
}

static bool run_job(struct stream *stream, const struct stream_job *job, const struct sink *sink,
                    struct error *error)
{
    struct flow flow = {.stream = stream,
                        .job = job,
                        .sink = sink,
                        .failed = UINT64_MAX,
                        .position = job->begin,
                        .wanted = stream->fixed_batch ? stream->fixed_batch : FIRST_BATCH};
    while (flow.joined < flow.failed && (flow.joined < flow.planned || flow.position < job->end))
        step(&flow, error);
    /* After a failure, nothing may still be using the job or its program. */
    for (uint64_t number = flow.joined; number < flow.planned; number++) {
        struct batch *batch = batch_at(&flow, number);
        thread_pool_await(stream->pool, &batch->task, &batch->task);
        if (number >= flow.fetched && number < flow.submitted)
            (void)batch->backend->wait(batch->slot, &(struct error){0});
    }
    return flow.failed == UINT64_MAX;
}

bool stream_measure(struct stream *stream, const struct stream_job *job, const struct judge *judge,
                    struct arena *arena, struct measurement *total, struct error *error)
{
    struct judge filtered = *judge;
    filtered.filter = stream->filter;
    return run_job(stream, job, &(struct sink){.judge = &filtered, .arena = arena, .total = total}, error);
}

bool stream_read(struct stream *stream, const struct stream_job *job, void *outputs, struct error *error)
{
    return run_job(stream, job, &(struct sink){.outputs = outputs}, error);
}
