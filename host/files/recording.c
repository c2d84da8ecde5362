#include "files/recording.h"

#include "base/names.h"
#include "os/file.h"

#include <inttypes.h>
#include <stdlib.h>

/* A file that gives one column, or both. */
struct feed {
    struct byte_stream stream;
    enum file_kind kind;
    unsigned roles;
    struct text_rows text;
    struct array_file array;
    uint64_t left; /* rows, or ARRAY_UNKNOWN_COUNT */
};

struct recording {
    struct recording_params params;
    const struct format *format;
    struct feed feeds[ROLE_COUNT]; /* the outputs' feed gives the inputs too, where it holds pairs */
    uint64_t position;
    void *values[ROLE_COUNT], *interleaved;
};

static bool check_is_text(const struct byte_stream *stream, struct error *error)
{
    return decode_is_text(stream->head, stream->head_length) ||
           FAIL_USAGE(error,
                      "%s is not text: save a workbook as CSV, unpack an archive, or for an array of values "
                      "give --format raw",
                      stream->name);
}

static bool feed_open(struct feed *feed, const struct format *format, const char *path,
                      const enum file_kind *kind, unsigned roles, struct error *error)
{
    if (!byte_stream_open(&feed->stream, path, error))
        return false;
    feed->kind = kind ? *kind : file_kind_of(&feed->stream, roles != ROLES_BOTH);
    feed->roles = feed->text.table.roles = roles;
    feed->text.table.lines.stream = &feed->stream;
    feed->text.format = format;
    feed->left = ARRAY_UNKNOWN_COUNT;
    if (feed->kind == FILE_TEXT)
        return kind || check_is_text(&feed->stream, error);
    if (!array_open(&feed->array, &feed->stream, feed->kind, format, error))
        return false;
    feed->left = feed->array.count;
    return true;
}

static bool refuse_odd_count(const struct feed *feed, struct error *error)
{
    return FAIL_USAGE(error,
                      "%s holds an odd number of values, so not pairs; for outputs alone, give --inputs",
                      feed->stream.name);
}

/* All of the inputs lie before the outputs, so the file is read in two places. */
static bool split_in_halves(struct recording *recording, struct error *error)
{
    struct feed *inputs = &recording->feeds[ROLE_INPUT];
    struct feed *outputs = &recording->feeds[ROLE_OUTPUT];
    if (text_equal(recording->params.path, "-") || os_path_kind(recording->params.path) != OS_PATH_FILE)
        return FAIL_USAGE(error, "%s holds all inputs before the outputs, and so can't come through a pipe",
                          outputs->stream.name);
    if (!feed_open(inputs, recording->format, recording->params.path, &outputs->kind, BIT(ROLE_INPUT), error))
        return false;
    outputs->roles = BIT(ROLE_OUTPUT);
    inputs->left = outputs->left /= 2;
    size_t count = 0;
    for (uint64_t skip = outputs->left; skip; skip -= count)
        if (!array_read(&outputs->array, recording->interleaved,
                        skip < BLOCK_ROWS ? (size_t)skip : BLOCK_ROWS, &count, error))
            return false;
    return true;
}

static bool arrange_pairs(struct recording *recording, struct error *error)
{
    struct feed *feed = &recording->feeds[ROLE_OUTPUT];
    const struct array_file *array = &feed->array;
    if (feed->kind == FILE_NPY) {
        if (array->rank != 2 || (array->extents[0] != 2 && array->extents[1] != 2))
            return FAIL_USAGE(error,
                              "%s: pairs take the shape (N, 2) or (2, N); for outputs alone, give --inputs",
                              feed->stream.name);
        /* Where both fit, as in (2, 2), a pair is a row. */
        if (array->extents[1] != 2 || (array->extents[0] == 2 && array->fortran_order))
            return split_in_halves(recording, error);
    }
    if (feed->left == ARRAY_UNKNOWN_COUNT)
        return true;
    feed->left /= 2;
    return array->count % 2 == 0 || refuse_odd_count(feed, error);
}

static bool refuse_counts(const struct recording *recording, uint64_t inputs, uint64_t outputs, bool final,
                          struct error *error)
{
    return FAIL_USAGE(error, "%s holds %s%" PRIu64 " outputs, and --inputs has %s%" PRIu64 " values",
                      recording->feeds[ROLE_OUTPUT].stream.name,
                      !final && outputs > inputs ? "at least " : "", outputs,
                      !final && inputs > outputs ? "at least " : "", inputs);
}

static bool open_feeds(struct recording *recording, struct error *error)
{
    const struct recording_params *params = &recording->params;
    struct feed *inputs = &recording->feeds[ROLE_INPUT];
    struct feed *outputs = &recording->feeds[ROLE_OUTPUT];
    bool paired = !params->inputs && !params->inputs_path;
    if (text_equal(params->path, "-") && text_equal(params->inputs_path, "-"))
        return FAIL_USAGE(error, "the inputs and the outputs can't both come from standard input");
    if (!feed_open(outputs, recording->format, params->path, params->kind,
                   paired ? ROLES_BOTH : BIT(ROLE_OUTPUT), error))
        return false;
    if (paired)
        return arrange_pairs(recording, error);
    if (params->inputs)
        inputs->left = params->inputs->count;
    else if (!feed_open(inputs, recording->format, params->inputs_path, NULL, BIT(ROLE_INPUT), error))
        return false;
    if (inputs->left != outputs->left && inputs->left != ARRAY_UNKNOWN_COUNT &&
        outputs->left != ARRAY_UNKNOWN_COUNT)
        return refuse_counts(recording, inputs->left, outputs->left, true, error);
    return array_check_flat(&inputs->array, error) && array_check_flat(&outputs->array, error);
}

struct recording *recording_open(const struct recording_params *params, struct error *error)
{
    struct recording *recording = memory_alloc(1, sizeof *recording);
    recording->params = *params;
    recording->format = op_format(params->op);
    size_t size = format_bytes(recording->format);
    recording->interleaved = memory_alloc(2 * BLOCK_ROWS, size);
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        recording->values[role] = memory_alloc(BLOCK_ROWS, size);
    if (open_feeds(recording, error))
        return recording;
    recording_close(recording);
    return NULL;
}

static bool read_interleaved(struct recording *recording, struct feed *feed, size_t *count,
                             struct error *error)
{
    const struct format format = *recording->format; /* a copy, which the stores below can't alias */
    const void *both = recording->interleaved;
    void *inputs = recording->values[ROLE_INPUT];
    void *outputs = recording->values[ROLE_OUTPUT];
    size_t values = 0;
    if (!array_read(&feed->array, recording->interleaved, 2 * BLOCK_ROWS, &values, error))
        return false;
    for (size_t i = 0, rows = values / 2; i < rows; i++) {
        values_set(&format, inputs, i, values_get(&format, both, 2 * i));
        values_set(&format, outputs, i, values_get(&format, both, 2 * i + 1));
    }
    *count = values / 2;
    return values % 2 == 0 || refuse_odd_count(feed, error);
}

static bool read_column(struct recording *recording, enum role role, struct block *block, size_t *count,
                        struct error *error)
{
    struct feed *feed = &recording->feeds[role];
    if (feed->roles && feed->kind == FILE_TEXT)
        return text_rows_read(&feed->text, block, count, error);
    if (feed->roles == ROLES_BOTH)
        return read_interleaved(recording, feed, count, error);
    /* An array is read past its end, so that anything after it is found, unless that is its other half. */
    bool bounded = !feed->roles || (role == ROLE_INPUT && !recording->params.inputs_path);
    uint64_t left = feed->left - recording->position;
    *count = bounded && left < BLOCK_ROWS ? (size_t)left : BLOCK_ROWS;
    if (feed->roles)
        return array_read(&feed->array, block->values[role], *count, count, error);
    inputs_fill(recording->params.inputs, recording->position, *count, block->values[role]);
    return true;
}

bool recording_next(struct recording *recording, struct block *block, struct error *error)
{
    struct feed *feeds = recording->feeds;
    *block = (struct block){.values = {recording->values[ROLE_INPUT], recording->values[ROLE_OUTPUT]}};
    bool paired = feeds[ROLE_OUTPUT].roles == ROLES_BOTH;
    size_t inputs = 0;
    if ((!paired && !read_column(recording, ROLE_INPUT, block, &inputs, error)) ||
        !read_column(recording, ROLE_OUTPUT, block, &block->count, error))
        return false;
    if (!recording->position && !block->count)
        return FAIL_USAGE(error, "%s holds no %s", feeds[ROLE_OUTPUT].stream.name,
                          paired ? "pairs" : "outputs");
    if (!paired && inputs != block->count) {
        bool known = feeds[ROLE_INPUT].left != ARRAY_UNKNOWN_COUNT;
        return refuse_counts(recording, known ? feeds[ROLE_INPUT].left : recording->position + inputs,
                             recording->position + block->count,
                             block->count < BLOCK_ROWS && (known || inputs < BLOCK_ROWS), error);
    }
    recording->position += block->count;
    for (struct feed *feed = feeds; feed < feeds + ROLE_COUNT; feed++)
        if (feed->roles && feed->kind == FILE_TEXT &&
            !text_rows_settle(&feed->text, recording->params.op, block, error))
            return false;
    return true;
}

const struct column *recording_column(const struct recording *recording, enum role role)
{
    return &recording->feeds[recording->feeds[role].roles ? role : ROLE_OUTPUT].text.columns[role];
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        text_rows_free(&recording->feeds[role].text);
        byte_stream_close(&recording->feeds[role].stream);
        free(recording->values[role]);
    }
    free(recording->interleaved);
    free(recording);
}
