/* One place in the stream's ring, and what is done to the batch in it. */
#pragma once

#include "run/crew.h"
#include "run/stream.h"

/* Where a job's outputs go: to a judge, or else to an array. */
struct sink {
    const struct judge *judge;
    struct arena *arena;
    struct measurement *total;
    char *outputs;
};

struct batch {
    struct gpu_slot *slot;
    struct task task;
    const struct stream_job *job;
    const struct sink *sink;
    struct span span;
    double submitted; /* when */
    bool poisoned;    /* an output equals the poison, and may never have been written */
    struct arena arena;
    struct measurement *measurement;
};

/* The steps, in order. Those that take a context are the crew's tasks; the rest call Vulkan. */
void batch_fill(void *context);
bool batch_submit(struct batch *batch, struct error *error);
void batch_consume(void *context);
/* For a poisoned batch, on an idle device: runs it again, and fails unless every output was real. */
bool batch_confirm(struct batch *batch, struct error *error);
