#include "files/recording.h"

#include "files/array_rows.h"
#include "os/file.h"

#include <inttypes.h>
#include <stdlib.h>

/* An open file, which gives one column or more. */
struct column_source {
    struct byte_stream stream;
    enum file_kind kind;
    unsigned roles;
    struct text_blocks text;
    struct array_rows array;
    uint64_t rows; /* or ARRAY_UNKNOWN_COUNT */
};

struct recording {
    struct recording_params params;
    const struct format *format;
    struct arena arena;
    struct wanted_columns columns; /* as --columns gives them, for both files */
    enum notation notations[ROLE_COUNT];
    struct column_source sources[ROLE_COUNT]; /* the first is of the file that has the outputs */
    size_t source_count;
    uint64_t position;
    void *values[ROLE_COUNT];
};

static bool parse_notations(struct recording *recording, unsigned roles, struct error *error)
{
    const char *list = recording->params.values;
    const char **items = list ? text_split(&recording->arena, list, ',') : NULL;
    size_t count = 0;
    while (items && items[count])
        count++;
    if (count > 1 && count != roles_count(roles))
        return FAIL_USAGE(error, "--values takes one word, or one for each of the %zu columns, not '%s'",
                          roles_count(roles), list);
    for (unsigned role = 0, next = 0; role < ROLE_COUNT; role++) {
        unsigned notation = NOTATION_UNSTATED;
        if (count && (roles & BIT(role)) &&
            !names_parse(notation_names, "kind of values", items[count > 1 ? next++ : 0], &notation, error))
            return FAIL_IN(error, "--values");
        recording->notations[role] = notation;
    }
    return true;
}

/* Beside a file of inputs, --columns can give all columns, or the outputs' alone. */
static bool parse_options(struct recording *recording, struct error *error)
{
    const struct recording_params *params = &recording->params;
    unsigned roles =
        params->inputs ? BIT(ROLE_OUTPUT) : roles_of_row(op_function(params->op)->takes_numerator);
    recording->columns =
        (struct wanted_columns){.roles = roles, .two_operands = op_function(params->op)->takes_numerator};
    if (params->columns && params->inputs_path && !text_split(&recording->arena, params->columns, ',')[1])
        recording->columns.roles = BIT(ROLE_OUTPUT);
    recording->columns.spans_files = params->inputs_path != NULL;
    return parse_notations(recording, roles, error) &&
           (!params->columns ||
            roles_parse_columns(&recording->arena, params->columns, &recording->columns, error));
}

static bool open_text(struct recording *recording, struct column_source *source,
                      const struct wanted_columns *wanted, bool is_stated, struct error *error)
{
    source->text.rows.text.stream = &source->stream;
    source->text.rows.wanted = *wanted;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        source->text.columns[role] =
            (struct column){recording->format, recording->notations[role], .takes_options = true};
    return is_stated || decode_is_text(source->stream.head, source->stream.head_length) ||
           FAIL_USAGE(error,
                      "%s is not text: save a workbook as CSV, unpack an archive, or for an array of values "
                      "give --format raw",
                      source->stream.name);
}

static bool open_array(struct recording *recording, struct column_source *source,
                       const struct wanted_columns *wanted, struct error *error)
{
    struct array_rows *rows = &source->array;
    enum notation stated = recording->notations[roles_first(wanted->roles)];
    if (!array_open(&rows->array, &source->stream, source->kind, recording->format, error) ||
        !array_check_format(&rows->array, recording->format, stated != NOTATION_UNSTATED, error) ||
        !array_layout_find(&rows->array, wanted, &rows->layout, error))
        return false;
    if (rows->array.holds_integers && stated == NOTATION_DECIMAL)
        return FAIL_USAGE(error, "%s holds integers, which are read as bits: for numbers, save it as floats",
                          source->stream.name);
    rows->format = recording->format;
    rows->roles = source->roles = rows->layout.by_column ? BIT(roles_first(source->roles)) : source->roles;
    source->rows = rows->layout.rows;
    return true;
}

/* An array that keeps each column whole is opened once for each. */
static bool open_file(struct recording *recording, const char *path, const enum file_kind *kind,
                      unsigned roles, struct error *error)
{
    struct wanted_columns wanted = recording->columns;
    wanted.roles = roles;
    wanted.interleaved &= (recording->columns.roles & roles) != 0;
    bool is_whole = roles == roles_of_row(wanted.two_operands);
    for (unsigned left = roles; left;) {
        struct column_source *source = &recording->sources[recording->source_count++];
        if (!byte_stream_open(&source->stream, path, error))
            return false;
        source->kind = kind ? *kind : file_kind_of(&source->stream, !is_whole);
        source->roles = left;
        source->rows = ARRAY_UNKNOWN_COUNT;
        if (!(source->kind == FILE_TEXT ? open_text(recording, source, &wanted, kind != NULL, error)
                                        : open_array(recording, source, &wanted, error)))
            return false;
        left &= ~source->roles;
        if (left && (text_equal(path, "-") || os_path_kind(path) != OS_PATH_FILE))
            return FAIL_USAGE(error,
                              "%s holds all inputs before the outputs, and so can't come through a pipe",
                              source->stream.name);
    }
    return true;
}

static bool refuse_counts(const struct recording *recording, uint64_t inputs, uint64_t outputs, bool final,
                          struct error *error)
{
    return FAIL_USAGE(error, "%s holds %s%" PRIu64 " outputs, and --inputs has %s%" PRIu64 " values",
                      recording->sources->stream.name, !final && outputs > inputs ? "at least " : "", outputs,
                      !final && inputs > outputs ? "at least " : "", inputs);
}

/* Or ARRAY_UNKNOWN_COUNT. */
static uint64_t count_inputs(const struct recording *recording)
{
    return recording->params.inputs ? recording->params.inputs->count
                                    : recording->sources[recording->source_count - 1].rows;
}

static bool open_files(struct recording *recording, struct error *error)
{
    const struct recording_params *params = &recording->params;
    unsigned row = roles_of_row(op_function(params->op)->takes_numerator);
    bool is_whole = !params->inputs && !params->inputs_path;
    if (text_equal(params->path, "-") && text_equal(params->inputs_path, "-"))
        return FAIL_USAGE(error, "the inputs and the outputs can't both come from standard input");
    if (!open_file(recording, params->path, params->kind, is_whole ? row : BIT(ROLE_OUTPUT), error) ||
        (params->inputs_path &&
         !open_file(recording, params->inputs_path, NULL, row & ~BIT(ROLE_OUTPUT), error)))
        return false;
    uint64_t inputs = count_inputs(recording);
    uint64_t outputs = recording->sources->rows;
    return inputs == outputs || inputs == ARRAY_UNKNOWN_COUNT || outputs == ARRAY_UNKNOWN_COUNT ||
           refuse_counts(recording, inputs, outputs, true, error);
}

struct recording *recording_open(const struct recording_params *params, struct error *error)
{
    struct recording *recording = memory_alloc(1, sizeof *recording);
    recording->params = *params;
    recording->format = op_format(params->op);
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (roles_of_row(op_function(params->op)->takes_numerator) & BIT(role))
            recording->values[role] =
                arena_alloc(&recording->arena, BLOCK_ROWS, format_bytes(recording->format));
    if (parse_options(recording, error) && open_files(recording, error))
        return recording;
    recording_close(recording);
    return NULL;
}

static bool read_source(struct column_source *source, struct row_block *block, size_t *count,
                        struct error *error)
{
    return source->kind == FILE_TEXT
               ? text_blocks_read(&source->text, block, count, error)
               : array_rows_read(&source->array, block->values, BLOCK_ROWS, count, error);
}

bool recording_next(struct recording *recording, struct row_block *block, struct error *error)
{
    const struct recording_params *params = &recording->params;
    struct column_source *sources = recording->sources;
    *block = (struct row_block){0};
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        block->values[role] = recording->values[role];
    size_t inputs = 0;
    for (size_t i = recording->source_count; i-- > 0;)
        if (!read_source(&sources[i], block, i ? &inputs : &block->count, error))
            return false;
    if (params->inputs) {
        uint64_t left = params->inputs->count - recording->position;
        inputs = left < BLOCK_ROWS ? (size_t)left : BLOCK_ROWS;
        inputs_fill(params->inputs, recording->position, inputs, block->values[ROLE_INPUT]);
        if (op_function(params->op)->takes_numerator)
            inputs_fill_numerators(params->inputs, recording->position, inputs,
                                   block->values[ROLE_NUMERATOR]);
    }
    bool is_whole = !params->inputs && !params->inputs_path;
    if (!recording->position && !block->count)
        return FAIL_USAGE(error, "%s is empty: it holds no %s", sources->stream.name,
                          !is_whole                                  ? "outputs"
                          : op_function(params->op)->takes_numerator ? "rows"
                                                                     : "pairs");
    if (!is_whole && inputs != block->count) {
        bool known = count_inputs(recording) != ARRAY_UNKNOWN_COUNT;
        return refuse_counts(recording, known ? count_inputs(recording) : recording->position + inputs,
                             recording->position + block->count,
                             block->count < BLOCK_ROWS && (known || inputs < BLOCK_ROWS), error);
    }
    recording->position += block->count;
    for (size_t i = recording->source_count; i-- > 0;)
        if (sources[i].kind == FILE_TEXT && !text_blocks_settle(&sources[i].text, params->op, block, error))
            return false;
    return true;
}

const struct printed_digits *recording_printed_digits(const struct recording *recording, enum role role)
{
    size_t index = recording->source_count - 1;
    while (index && !(recording->sources[index].roles & BIT(role)))
        index--;
    return &recording->sources[index].text.columns[role].printed;
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    for (struct column_source *source = recording->sources;
         source < recording->sources + recording->source_count; source++) {
        text_blocks_free(&source->text);
        array_rows_free(&source->array);
        byte_stream_close(&source->stream);
    }
    arena_free(&recording->arena);
    free(recording);
}
