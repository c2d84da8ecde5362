#include "files/text_reader.h"

#include <string.h>

static bool refill(struct text_reader *reader, struct error *error)
{
    struct text *decoded = &reader->decoded;
    if (reader->next) {
        decoded->length -= reader->next;
        memmove(decoded->data, decoded->data + reader->next, decoded->length + 1);
        reader->next = 0;
    }
    size_t length = 0;
    size_t used = 0;
    if (!byte_stream_read(reader->stream, reader->bytes + reader->byte_count,
                          sizeof reader->bytes - reader->byte_count, &length, error))
        return false;
    length += reader->byte_count;
    reader->drained = length < sizeof reader->bytes;
    if (!decoder_add(&reader->decoder, reader->bytes, length, reader->drained, &used, decoded, error))
        return FAIL_IN(error, "%s", reader->stream->name);
    reader->byte_count = length - used;
    memmove(reader->bytes, reader->bytes + used, reader->byte_count);
    if (reader->drained) {
        reader->unended_line = reader->decoder.lines + 1;
        text_add(decoded, "\n");
    }
    return true;
}

bool text_reader_line(struct text_reader *reader, const char **line, struct error *error)
{
    for (*line = NULL; !*line;) {
        const char *start = text_string(&reader->decoded) + reader->next;
        size_t left = reader->decoded.length - reader->next;
        const char *end = memchr(start, '\n', left);
        size_t length = end ? (size_t)(end - start) : left;
        if (length > LINE_MAX_BYTES)
            return FAIL_USAGE(error, "%s:%zu: the line is over the limit of %d KiB", reader->stream->name,
                              reader->lines + 1, LINE_MAX_BYTES >> 10);
        if (end) {
            reader->decoded.data[reader->next + length] = '\0';
            reader->next += length + 1;
            reader->lines++;
            *line = start;
        } else if (reader->drained) {
            break;
        } else if (!refill(reader, error)) {
            return false;
        }
    }
    return true;
}

const char *text_reader_peek(struct text_reader *reader, size_t least, struct error *error)
{
    while (!reader->drained && reader->decoded.length - reader->next < least)
        if (!refill(reader, error))
            return NULL;
    return reader->decoded.data + reader->next;
}

void text_reader_free(struct text_reader *reader)
{
    text_free(&reader->decoded);
}
