/* Binary arrays of values: raw and little-endian, or NumPy's .npy. */
#pragma once

#include "files/byte_stream.h"
#include "numeric/format.h"

enum file_kind {
    FILE_TEXT,
    FILE_RAW,
    FILE_NPY,
};

extern const char *const file_kind_names[];

/* By the first bytes, and for a raw array also by the name's ending, unless `raw_is_likely`. */
enum file_kind file_kind_of(const struct byte_stream *stream, bool raw_is_likely);

#define ARRAY_UNKNOWN_COUNT UINT64_MAX

struct array_file {
    struct byte_stream *stream;
    const struct format *format; /* of the values as they are stored */
    bool is_npy, holds_integers;
    uint64_t count; /* of values, or ARRAY_UNKNOWN_COUNT for raw ones on a pipe */
    uint64_t read;
    size_t header_bytes;
    bool big_endian;

    /* Of a .npy file: its first two extents, from the one that varies slowest in the file. */
    size_t rank;
    uint64_t extents[2];
    bool fortran_order;
};

/* Reads any header. `format` is that of a raw array, and of integers as wide; for a .npy file it may be NULL.
 */
bool array_open(struct array_file *array, struct byte_stream *stream, enum file_kind kind,
                const struct format *format, struct error *error);
/* As NumPy calls it. */
const char *array_float_name(const struct format *format);
/* Refuses an array that can't hold values of that format. Wider floats can, and with `as_bits`, wider
 * integers. */
bool array_check_format(const struct array_file *array, const struct format *format, bool as_bits,
                        struct error *error);
/* Turns the array's value at `index` into one of that format, or refuses it if that would change it. */
bool array_narrow(const struct array_file *array, const struct format *format, uint64_t index,
                  uint64_t *value, struct error *error);
bool array_seek(struct array_file *array, uint64_t index, struct error *error);
/* Reads into an array of the stored width. `*count` falls short of `wanted` only at the end. */
bool array_read(struct array_file *array, void *values, size_t wanted, size_t *count, struct error *error);
