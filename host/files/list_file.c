#include "files/list_file.h"

#include "base/names.h"
#include "files/array_file.h"
#include "files/column.h"
#include "files/row_reader.h"
#include "os/file.h"

/* A cell of digits alone, which is bits if its column proves to hold them. */
struct undecided_cell {
    size_t index;
    uint64_t bits;
};

struct loading {
    struct arena *arena;
    struct byte_stream stream;
    unsigned left; /* the formats that have taken all of it so far */
    bool every;
    uint64_t **values;
    size_t *counts;
    enum role role; /* of the cells to take */

    struct column columns[FORMAT_COUNT];
    struct undecided_cell *undecided[FORMAT_COUNT];
    size_t undecided_counts[FORMAT_COUNT];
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

static bool add_cell(struct loading *loading, enum format_id id, const char *cell, size_t line,
                     struct error *error)
{
    struct written written;
    if (!column_add(&loading->columns[id], cell, line, &written, error))
        return FAIL_IN(error, "%s:%zu", loading->stream.name, line);
    if (written.like_bits && written.could_be_bits)
        *ARENA_APPEND(loading->arena, loading->undecided[id], loading->undecided_counts[id]) =
            (struct undecided_cell){loading->counts[id], written.bits};
    return append(loading, id, written.value, error);
}

static bool decide_cells(struct loading *loading, enum format_id id, struct error *error)
{
    struct column *column = &loading->columns[id];
    if (!column_decide(column, column, 1, loading->stream.name, error))
        return false;
    if (!column->holds_bare_bits)
        return true;
    /* A typed list can have 2 beside 3f800000, and has no outputs to show which is meant. */
    if (column->short_both.line)
        return column_refuse_ambiguous(column, &column->short_both, loading->stream.name, error);
    for (size_t i = 0; i < loading->undecided_counts[id]; i++)
        loading->values[id][loading->undecided[id][i].index] = loading->undecided[id][i].bits;
    return true;
}

static bool read_text(struct loading *loading, struct row_reader *rows, struct error *error)
{
    for (size_t id = 0; id < FORMAT_COUNT; id++)
        loading->columns[id] = (struct column){&formats[id], NOTATION_UNSTATED};
    for (bool ended = false; !ended;) {
        const char *cells[ROLE_COUNT] = {0};
        if (!row_reader_next(rows, cells, &ended, error))
            return false;
        for (const enum format_id *id = order; id < order + FORMAT_COUNT; id++) {
            if (!(loading->left & BIT(*id)))
                continue;
            bool ok = ended ? decide_cells(loading, *id, error)
                            : add_cell(loading, *id, cells[loading->role], rows->line, error);
            if (!ok && !drop_format(loading, *id))
                return false;
        }
    }
    return true;
}

static bool add_array_values(struct loading *loading, enum format_id id, const struct array_file *array,
                             const void *chunk, size_t count, struct error *error)
{
    bool ok = array_check_format(array, &formats[id], false, error);
    for (size_t i = 0; ok && i < count; i++) {
        uint64_t value = values_get(array->format, chunk, i);
        ok = array_narrow(array, &formats[id], loading->counts[id], &value, error) &&
             append(loading, id, value, error);
    }
    return ok;
}

static bool read_npy(struct loading *loading, struct error *error)
{
    enum {
        CHUNK = 1024
    };
    void *chunk = arena_alloc(loading->arena, CHUNK, sizeof(uint64_t));
    struct array_file array;
    if (!array_open(&array, &loading->stream, FILE_NPY, NULL, error) || !array_check_flat(&array, error))
        return false;
    /* Unless ops are named, the array's type chooses among them. */
    if (!loading->every && (loading->left & BIT(array.format - formats)))
        loading->left = BIT(array.format - formats);
    for (size_t count = CHUNK; count == CHUNK;) {
        if (!array_read(&array, chunk, CHUNK, &count, error))
            return false;
        for (const enum format_id *id = order; id < order + FORMAT_COUNT; id++)
            if ((loading->left & BIT(*id)) && !add_array_values(loading, *id, &array, chunk, count, error) &&
                !drop_format(loading, *id))
                return false;
    }
    return true;
}

static bool load(struct loading *loading, const char *path, struct wanted_columns wanted, struct error *error)
{
    struct row_reader rows = {.text.stream = &loading->stream, .wanted = wanted};
    const size_t *counts = loading->counts;
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        loading->values[i] = NULL;
        loading->counts[i] = 0;
    }
    bool ok = byte_stream_open(&loading->stream, path, error) &&
              (file_kind_of(&loading->stream, false) == FILE_NPY && !wanted.two_operands
                   ? read_npy(loading, error)
                   : read_text(loading, &rows, error));
    row_reader_free(&rows);
    byte_stream_close(&loading->stream);
    return ok && (counts[BINARY16] || counts[BINARY32] || counts[BINARY64] ||
                  FAIL_USAGE(error, "%s holds no values", loading->stream.name));
}

bool list_file_load(struct arena *arena, const char *path, unsigned wanted, bool every,
                    uint64_t *values[FORMAT_COUNT], size_t counts[FORMAT_COUNT], struct error *error)
{
    struct loading loading = {arena, .left = wanted, .every = every, .values = values, .role = ROLE_INPUT};
    loading.counts = counts;
    return load(&loading, path, (struct wanted_columns){BIT(ROLE_INPUT)}, error);
}

bool list_file_load_pairs(struct arena *arena, const char *path, enum format_id format,
                          struct user_lists *lists, struct error *error)
{
    if (text_equal(path, "-") || os_path_kind(path) != OS_PATH_FILE)
        return FAIL_USAGE(error, "pairs can't come through a pipe");
    for (unsigned role = ROLE_NUMERATOR; role <= ROLE_INPUT; role++) {
        lists->numerators = lists->values[format];
        lists->numerator_count = lists->counts[format];
        struct loading loading = {arena, .left = BIT(format), .values = lists->values,
                                  .counts = lists->counts, .role = role};
        if (!load(&loading, path, (struct wanted_columns){BIT(ROLE_NUMERATOR) | BIT(ROLE_INPUT), true},
                  error))
            return false;
    }
    return lists->numerator_count == lists->counts[format] ||
           FAIL_USAGE(error, "%s changed as it was read", path);
}
