#include "files/list_file.h"

#include "base/names.h"
#include "files/array_file.h"
#include "files/column.h"
#include "files/table.h"

struct loading {
    struct arena *arena;
    struct byte_stream stream;
    unsigned left; /* the formats that have taken all of it so far */
    bool every;
    uint64_t **values;
    size_t *counts;
};

/* When all formats fail, the error is that of the last to fail, and of binary32 among equals. */
static const enum format_id order[FORMAT_COUNT] = {BINARY16, BINARY64, BINARY32};

static bool drop_format(struct loading *loading, enum format_id format)
{
    loading->left &= ~BIT(format);
    loading->counts[format] = 0;
    return loading->left && !loading->every;
}

static bool append(struct loading *loading, enum format_id format, uint64_t value, struct error *error)
{
    if (loading->counts[format] == LIST_MAX_VALUES)
        return FAIL_USAGE(error, "%s is over the limit of %d values", loading->stream.name, LIST_MAX_VALUES);
    *ARENA_APPEND(loading->arena, loading->values[format], loading->counts[format]) = value;
    return true;
}

static bool read_table(struct loading *loading, struct table *table, struct error *error)
{
    struct column columns[FORMAT_COUNT] = {0};
    const char *name = loading->stream.name;
    for (bool ended = false; !ended;) {
        const char *cells[ROLE_COUNT] = {0};
        if (!table_next(table, cells, &ended, error))
            return false;
        for (const enum format_id *id = order; id < order + FORMAT_COUNT; id++) {
            if (!(loading->left & BIT(*id)))
                continue;
            struct column *column = &columns[*id];
            struct written written;
            bool ok =
                ended ? column_check(column, column, name, error)
                      : (column_add(column, &formats[*id], cells[ROLE_INPUT], table->line, &written, error) ||
                         FAIL_IN(error, "%s:%zu", name, table->line)) &&
                            append(loading, *id, written.value, error);
            if (!ok && !drop_format(loading, *id))
                return false;
        }
    }
    return true;
}

/* The format that the file holds; or where that will not do, a wanted one, for array_open to refuse. */
static enum format_id choose_npy_format(const struct loading *loading)
{
    const struct format *held = array_format_of(&loading->stream);
    unsigned bit = held ? BIT(held - formats) : 0;
    unsigned choices =
        (loading->left & bit) && (!loading->every || loading->left == bit) ? bit : loading->left & ~bit;
    return choices & BIT(BINARY32) ? BINARY32 : choices & BIT(BINARY64) ? BINARY64 : BINARY16;
}

static bool read_npy(struct loading *loading, struct error *error)
{
    enum {
        CHUNK = 1024
    };
    enum format_id id = choose_npy_format(loading);
    void *chunk = arena_alloc(loading->arena, CHUNK, sizeof(uint64_t));
    struct array_file array;
    bool ok = array_open(&array, &loading->stream, FILE_NPY, &formats[id], error) &&
              array_check_flat(&array, error);
    for (size_t count = CHUNK; ok && count == CHUNK;) {
        ok = array_read(&array, chunk, CHUNK, &count, error);
        for (size_t i = 0; ok && i < count; i++)
            ok = append(loading, id, values_get(array.format, chunk, i), error);
    }
    return ok;
}

bool list_file_load(struct arena *arena, const char *path, unsigned wanted, bool every,
                    uint64_t *values[FORMAT_COUNT], size_t counts[FORMAT_COUNT], struct error *error)
{
    struct loading loading = {arena, .left = wanted, .every = every, .values = values, .counts = counts};
    struct table table = {.lines.stream = &loading.stream, .roles = BIT(ROLE_INPUT)};
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        values[i] = NULL;
        counts[i] = 0;
    }
    bool ok = byte_stream_open(&loading.stream, path, error) &&
              (file_kind_of(&loading.stream, false) == FILE_NPY ? read_npy(&loading, error)
                                                                : read_table(&loading, &table, error));
    table_free(&table);
    byte_stream_close(&loading.stream);
    return ok && (counts[BINARY16] || counts[BINARY32] || counts[BINARY64] ||
                  FAIL_USAGE(error, "%s holds no values", loading.stream.name));
}
