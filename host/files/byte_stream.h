/* A file read once from start to end, whose first bytes can be looked at beforehand, even on a pipe. */
#pragma once

#include "os/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    STREAM_HEAD_BYTES = 512,
};

struct byte_stream {
    const char *name; /* for messages */
    FILE *file;
    int64_t size; /* -1 where it can't be known beforehand */
    unsigned char head[STREAM_HEAD_BYTES];
    size_t head_length, head_used;
};

/* "-" is standard input. Close the stream even if this fails. */
bool byte_stream_open(struct byte_stream *stream, const char *path, struct error *error);

/* `*length` falls short of `wanted` only at the end. */
bool byte_stream_read(struct byte_stream *stream, void *bytes, size_t wanted, size_t *length,
                      struct error *error);
void byte_stream_close(struct byte_stream *stream);
