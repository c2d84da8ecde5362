/* The decoded text of a stream, by lines or through a window, in constant memory. */
#pragma once

#include "base/decode.h"
#include "files/byte_stream.h"

enum {
    LINE_MAX_BYTES = 1 << 20,
};

/* Set `stream`, and leave the rest zero. */
struct text_reader {
    struct byte_stream *stream;
    size_t lines; /* that have been taken whole */
    /* The text ends in "\n" even where the file does not. Then this is its last line, once that is decoded.
     */
    size_t unended_line;

    struct decoder decoder;
    unsigned char bytes[16384];
    size_t byte_count;
    struct text decoded;
    size_t next; /* the first byte of `decoded` that has not been taken */
    bool drained;
};

/* `*line` lacks its newline, lasts until the next call, and is NULL at the end. An error names the file. */
bool text_reader_line(struct text_reader *reader, const char **line, struct error *error);
/* The text that has not been taken: at least `least` bytes, or all that is left. NULL on failure. */
const char *text_reader_peek(struct text_reader *reader, size_t least, struct error *error);
void text_reader_free(struct text_reader *reader);
