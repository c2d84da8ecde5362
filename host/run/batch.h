/* One place in the stream's ring, and what is done to the batch in it. */
#pragma once

#include "run/stream.h"
#include "run/thread_pool.h"

/* Where a job's outputs go: to a judge, or else to an array. */
struct sink {
    const struct judge *judge;
    struct arena *arena;
    struct measurement *total;
    char *outputs;
};

enum {
    MOST_PARTS = 64,
};

/* One thread's share of a batch. */
struct part {
    struct span span;
    bool poisoned; /* an output equals the poison, and may never have been written */
    struct arena arena;
    struct measurement *measurement;
};

struct batch {
    const struct backend *backend;
    void *slot;
    struct task task;
    const struct stream_job *job;
    const struct sink *sink;
    uint64_t begin; /* a position */
    size_t count;
    double submitted; /* when */
    struct part parts[MOST_PARTS];
    size_t part_count;
};

/* The steps, in order. Those that take a context are the pool's tasks, and run once for each part. */
void batch_divide(struct batch *batch, unsigned jobs);
void batch_fill(void *context, size_t index);
bool batch_submit(struct batch *batch, struct error *error);
void batch_consume(void *context, size_t index);
bool batch_is_poisoned(const struct batch *batch);
/* For a poisoned batch, on an idle device: runs it again, and fails unless every output was real. */
bool batch_confirm(struct batch *batch, struct error *error);
/* Adds its measurements to the sink's total. */
bool batch_join(const struct batch *batch, struct error *error);

void batch_free(struct batch *batch);
