#include "files/array_rows.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    MAX_COLUMNS = 64,
};

static bool refuse_leftover(const struct array_file *array, size_t width, struct error *error)
{
    return FAIL_USAGE(error, "%s holds %s; for outputs alone, give --inputs", array->stream->name,
                      width == 2 ? "an odd number of values, so not pairs"
                                 : "a number of values that is no multiple of 3");
}

/* `least` is the highest column that is wanted. Where both axes fit, as in (2, 2), a row is a row. */
static bool find_axis(const struct array_file *array, const struct wanted_columns *wanted, size_t least,
                      struct array_layout *layout, struct error *error)
{
    uint64_t rows = array->extents[array->fortran_order];
    uint64_t columns = array->extents[!array->fortran_order];
    uint64_t most = roles_are_numbered(wanted) ? MAX_COLUMNS : least;
    bool upright = array->rank == 2 && columns >= least && columns <= most;
    bool transposed = array->rank == 2 && rows >= least && rows <= most;
    if (upright && transposed && rows < columns)
        return FAIL_USAGE(error,
                          "%s: in the shape (%" PRIu64 ", %" PRIu64
                          "), either axis could hold the columns: save "
                          "those that are wanted alone",
                          array->stream->name, rows, columns);
    if (!upright && !transposed && roles_are_numbered(wanted))
        return FAIL_USAGE(error, "%s: --columns takes the shape (N, K) or (K, N), with K from %zu to %d",
                          array->stream->name, least, MAX_COLUMNS);
    if (!upright && !transposed)
        return FAIL_USAGE(
            error,
            "%s: %s take the shape (N, %zu) or (%zu, N); for another shape give --columns, and for "
            "outputs alone, --inputs",
            array->stream->name, roles_phrase(wanted), least, least);
    layout->width = (size_t)(upright ? columns : rows);
    layout->by_column = upright == array->fortran_order;
    return true;
}

bool array_layout_find(const struct array_file *array, const struct wanted_columns *wanted,
                       struct array_layout *layout, struct error *error)
{
    *layout = (struct array_layout){.width = roles_count(wanted->roles), .rows = ARRAY_UNKNOWN_COUNT};
    if (roles_are_named(wanted))
        return FAIL_USAGE(error, "%s is an array, whose columns have no names: give --columns their numbers",
                          array->stream->name);
    size_t least = 0;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (wanted->roles & BIT(role)) {
            layout->places[role] = roles_are_numbered(wanted) ? wanted->numbers[role] - 1 : least;
            least = layout->places[role] >= least ? layout->places[role] + 1 : least;
        }
    }
    bool is_flat = !array->is_npy || wanted->interleaved || least + roles_are_numbered(wanted) == 1 ||
                   (least == 1 && array->rank < 2);
    if (is_flat && least > layout->width)
        return FAIL_USAGE(error, "%s is a raw array, so a row is just %s, and has no column %zu",
                          array->stream->name, roles_phrase(wanted), least);
    if (!(is_flat ? array_check_flat(array, error) : find_axis(array, wanted, least, layout, error)))
        return false;
    if (array->count == ARRAY_UNKNOWN_COUNT)
        return true;
    layout->rows = array->count / layout->width;
    return array->count % layout->width == 0 || refuse_leftover(array, layout->width, error);
}

/* With a constant `stride`, the compiler makes vector code of this. */
static inline void gather(struct format format, const void *stored, size_t stride, size_t count, void *values)
{
    for (size_t i = 0; i < count; i++)
        values_set(&format, values, i, values_get(&format, stored, i * stride));
}

static bool copy_column(const struct array_rows *rows, size_t place, size_t stride, size_t count,
                        void *values, struct error *error)
{
    const struct array_file *array = &rows->array;
    const char *stored = (const char *)rows->stored + place * format_bytes(array->format);
    if (array->format == rows->format) {
        if (stride == 2)
            gather(*rows->format, stored, 2, count, values);
        else
            gather(*rows->format, stored, stride, count, values);
        return true;
    }
    uint64_t first = array->read - count * stride + place;
    for (size_t i = 0; i < count; i++) {
        uint64_t value = values_get(array->format, stored, i * stride);
        if (!array_narrow(array, rows->format, first + i * stride, &value, error))
            return false;
        values_set(rows->format, values, i, value);
    }
    return true;
}

/* Reads up to the start of this reader's column, and bounds `*wanted` by its end. The last column is read
 * past its end, so that anything after it is found. */
static bool keep_to_column(struct array_rows *rows, size_t *wanted, struct error *error)
{
    size_t place = rows->layout.places[roles_first(rows->roles)];
    for (size_t count = 0; rows->array.read < place * rows->layout.rows;) {
        uint64_t skip = place * rows->layout.rows - rows->array.read;
        if (!array_read(&rows->array, rows->stored, skip < *wanted ? (size_t)skip : *wanted, &count, error))
            return false;
    }
    uint64_t left = rows->layout.rows - rows->position;
    if (place + 1 < rows->layout.width && left < *wanted)
        *wanted = (size_t)left;
    return true;
}

bool array_rows_read(struct array_rows *rows, void *const values[ROLE_COUNT], size_t wanted, size_t *count,
                     struct error *error)
{
    const struct array_layout *layout = &rows->layout;
    size_t stride = layout->by_column ? 1 : layout->width;
    if (!rows->stored)
        rows->stored = memory_alloc(wanted * stride, format_bytes(rows->array.format));
    bool is_direct = stride == 1 && rows->array.format == rows->format;
    size_t read = 0;
    if ((layout->by_column && !keep_to_column(rows, &wanted, error)) ||
        !array_read(&rows->array, is_direct ? values[roles_first(rows->roles)] : rows->stored,
                    wanted * stride, &read, error))
        return false;
    if (read % stride)
        return refuse_leftover(&rows->array, stride, error);
    *count = read / stride;
    rows->position += *count;
    for (unsigned role = 0; !is_direct && role < ROLE_COUNT; role++)
        if ((rows->roles & BIT(role)) && !copy_column(rows, layout->by_column ? 0 : layout->places[role],
                                                      stride, *count, values[role], error))
            return false;
    return true;
}

void array_rows_free(struct array_rows *rows)
{
    free(rows->stored);
}
