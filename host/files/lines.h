/* The decoded lines of a stream, one at a time, in constant memory. */
#pragma once

#include "base/decode.h"
#include "files/byte_stream.h"

enum {
    LINE_MAX_BYTES = 1 << 20,
};

/* Set `stream`, and leave the rest zero. */
struct lines {
    struct byte_stream *stream;
    size_t number; /* of the latest line, from 1 */

    struct decoder decoder;
    unsigned char bytes[16384];
    size_t byte_count;
    struct text decoded;
    size_t next;
    bool drained;
};

/* `*line` lacks its newline, lasts until the next call, and is NULL at the end. An error names the file. */
bool lines_next(struct lines *lines, const char **line, struct error *error);
void lines_free(struct lines *lines);
