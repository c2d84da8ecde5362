#include "base/source.h"

#include "os/file.h"

#include <errno.h>
#include <string.h>

static bool check(const struct source *source, bool ok, struct error *error)
{
    return ok || FAIL_USAGE(error, "can't read %s: %s", source->name, strerror(errno));
}

bool source_open(struct source *source, const char *path, struct error *error)
{
    FILE *file = os_file_open(path, error);
    *source = (struct source){.name = file == stdin ? "standard input" : path, .file = file, .size = -1};
    if (!file)
        return false;
    source->head_length = fread(source->head, 1, sizeof source->head, file);
    if (!check(source, !ferror(file), error))
        return false;
    if (file == stdin || os_path_kind(path) != OS_PATH_FILE || fseek(file, 0, SEEK_END) != 0)
        return true;
    source->size = ftell(file); /* -1 too where a long can't hold it */
    return check(source, fseek(file, (long)source->head_length, SEEK_SET) == 0, error);
}

bool source_read(struct source *source, void *bytes, size_t wanted, size_t *length, struct error *error)
{
    size_t ahead = source->head_length - source->head_used;
    ahead = ahead < wanted ? ahead : wanted;
    memcpy(bytes, source->head + source->head_used, ahead);
    source->head_used += ahead;
    *length =
        ahead + (feof(source->file) ? 0 : fread((char *)bytes + ahead, 1, wanted - ahead, source->file));
    return check(source, !ferror(source->file), error);
}

void source_close(struct source *source)
{
    os_file_close(source->file);
    source->file = NULL;
}
