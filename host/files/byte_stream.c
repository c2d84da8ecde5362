#include "files/byte_stream.h"

#include "os/file.h"

#include <errno.h>
#include <string.h>

static bool check(const struct byte_stream *stream, bool ok, struct error *error)
{
    return ok || FAIL_USAGE(error, "can't read %s: %s", stream->name, strerror(errno));
}

bool byte_stream_open(struct byte_stream *stream, const char *path, struct error *error)
{
    FILE *file = os_file_open(path, error);
    *stream = (struct byte_stream){.name = file == stdin ? "standard input" : path, .file = file, .size = -1};
    if (!file)
        return false;
    stream->head_length = fread(stream->head, 1, sizeof stream->head, file);
    if (!check(stream, !ferror(file), error))
        return false;
    if (file == stdin || os_path_kind(path) != OS_PATH_FILE || fseek(file, 0, SEEK_END) != 0)
        return true;
    stream->size = ftell(file); /* -1 too where a long can't hold it */
    return check(stream, fseek(file, (long)stream->head_length, SEEK_SET) == 0, error);
}

bool byte_stream_read(struct byte_stream *stream, void *bytes, size_t wanted, size_t *length,
                      struct error *error)
{
    size_t ahead = stream->head_length - stream->head_used;
    ahead = ahead < wanted ? ahead : wanted;
    memcpy(bytes, stream->head + stream->head_used, ahead);
    stream->head_used += ahead;
    *length =
        ahead + (feof(stream->file) ? 0 : fread((char *)bytes + ahead, 1, wanted - ahead, stream->file));
    return check(stream, !ferror(stream->file), error);
}

void byte_stream_close(struct byte_stream *stream)
{
    os_file_close(stream->file);
    stream->file = NULL;
}
