#include "files/lines.h"

#include <string.h>

static bool refill(struct lines *lines, struct error *error)
{
    struct text *decoded = &lines->decoded;
    if (lines->next) {
        decoded->length -= lines->next;
        memmove(decoded->data, decoded->data + lines->next, decoded->length + 1);
        lines->next = 0;
    }
    size_t length = 0;
    size_t used = 0;
    if (!byte_stream_read(lines->stream, lines->bytes + lines->byte_count,
                          sizeof lines->bytes - lines->byte_count, &length, error))
        return false;
    length += lines->byte_count;
    lines->drained = length < sizeof lines->bytes;
    if (!decoder_add(&lines->decoder, lines->bytes, length, lines->drained, &used, decoded, error))
        return FAIL_IN(error, "%s", lines->stream->name);
    lines->byte_count = length - used;
    memmove(lines->bytes, lines->bytes + used, lines->byte_count);
    if (lines->drained)
        text_add(decoded, "\n");
    return true;
}

bool lines_next(struct lines *lines, const char **line, struct error *error)
{
    for (*line = NULL; !*line;) {
        const char *start = text_string(&lines->decoded) + lines->next;
        size_t length = strcspn(start, "\n");
        if (length > LINE_MAX_BYTES)
            return FAIL_USAGE(error, "%s:%zu: the line is over the limit of %d KiB", lines->stream->name,
                              lines->number + 1, LINE_MAX_BYTES >> 10);
        if (start[length]) {
            lines->decoded.data[lines->next + length] = '\0';
            lines->next += length + 1;
            lines->number++;
            *line = start;
        } else if (lines->drained) {
            break;
        } else if (!refill(lines, error)) {
            return false;
        }
    }
    return true;
}

void lines_free(struct lines *lines)
{
    text_free(&lines->decoded);
}
