/* Streams a span of inputs through a program in batches, and makes sure that every output was written. */
#pragma once

#include "device/backend.h"
#include "inputs/inputs.h"
#include "judge/judge.h"

struct stream;

/* None of these changes a figure. Zero chooses. */
struct stream_params {
    unsigned jobs;    /* threads that fill and judge */
    size_t batch;     /* values in one submit */
    const char *simd; /* the judge's instruction set, by name */
};

struct stream *stream_create(const struct backend *backend, void *gpu, const struct stream_params *params,
                             struct error *error);
void stream_destroy(struct stream *stream);

struct stream_job {
    const struct program *program;
    const struct inputs *inputs;
    uint64_t begin,
        end; /* positions; `begin` is a multiple of the program's granule, so a value's lane is fixed */
    /* Optional; called on the caller's thread after each batch. False, with an error, stops the job. */
    bool (*on_batch)(void *context, struct error *error);
    /* Likewise, before that, for each piece of a batch that was judged. */
    bool (*on_span)(void *context, const struct span *span, const struct measurement *found,
                    struct error *error);
    void *context;
};

/* Joins each batch on to `total` in order, so that after a failure it holds all up to total->end. */
bool stream_measure(struct stream *stream, const struct stream_job *job, const struct judge *judge,
                    struct arena *arena, struct measurement *total, struct error *error);
/* Copies the outputs to an array of the op's own width. */
bool stream_read(struct stream *stream, const struct stream_job *job, void *outputs, struct error *error);
