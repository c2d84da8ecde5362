/* A file or a pipe, whose first bytes can be looked at beforehand, and which can be read again. */
#pragma once

#include "os/file.h"

enum {
    STREAM_HEAD_BYTES = 512,
};

struct byte_stream {
    const char *name; /* for messages */
    FILE *file;
    int64_t size; /* -1 for a pipe */
    unsigned char head[STREAM_HEAD_BYTES];
    size_t head_length;

    /* Until this is cleared, what a pipe gives is kept: in memory, and then in a temporary file. */
    bool keeps_copy;
    struct text kept;
    size_t kept_used;
    FILE *copy;
    uint64_t copied;
};

/* "-" is standard input. Close the stream even if this fails. */
bool byte_stream_open(struct byte_stream *stream, const char *path, struct error *error);
/* `*length` falls short of `wanted` only at the end. */
bool byte_stream_read(struct byte_stream *stream, void *bytes, size_t wanted, size_t *length,
                      struct error *error);
/* A pipe must have `keeps_copy`. */
bool byte_stream_seek(struct byte_stream *stream, uint64_t offset, struct error *error);
void byte_stream_close(struct byte_stream *stream);
