/* A file read once from start to end, whose first bytes can be looked at beforehand, even on a pipe. */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

enum {
    SOURCE_HEAD_BYTES = 512,
};

struct source {
    const char *name; /* for messages */
    FILE *file;
    int64_t size; /* -1 where it can't be known beforehand */
    unsigned char head[SOURCE_HEAD_BYTES];
    size_t head_length, head_used;
};

/* "-" is standard input. Close the source even if this fails. */
bool source_open(struct source *source, const char *path, struct error *error);

/* `*length` falls short of `wanted` only at the end. */
bool source_read(struct source *source, void *bytes, size_t wanted, size_t *length, struct error *error);
void source_close(struct source *source);
