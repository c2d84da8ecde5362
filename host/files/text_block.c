#include "files/text_block.h"

#include "numeric/exact.h"

#include <inttypes.h>
#include <math.h>

enum {
    DEFAULT_PRINTED_DIGITS = 6, /* of %g and iostreams */
};

static const double ROUGHLY = 0.01;

static bool has_role(const struct text_blocks *text, unsigned role)
{
    return text->rows.wanted.roles & BIT(role);
}

static const char *file_name(const struct text_blocks *text)
{
    return text->rows.text.stream->name;
}

static void allocate(struct text_blocks *text)
{
    text->lines = arena_alloc(&text->arena, BLOCK_ROWS, sizeof *text->lines);
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (has_role(text, role)) {
            text->written[role] = arena_alloc(&text->arena, BLOCK_ROWS, sizeof **text->written);
            text->candidates[role] = arena_alloc(&text->arena, BLOCK_ROWS, sizeof **text->candidates);
        }
    }
}

/* A program that dies leaves its last value cut, and that must not pass for one without leading zeros. */
static bool check_not_cut(const struct text_blocks *text, const struct column *column, const char *cell,
                          const struct written *written, struct error *error)
{
    bool is_bits = written->spelling == SPELLED_AS_ODD_BITS ||
                   (written->could_be_bits && (column->bare_bits.line || column->holds_bare_bits));
    return !is_bits || written->width >= column->format->bits || !row_reader_ends_with(&text->rows, cell) ||
           FAIL_USAGE(
               error,
               "'%s' ends the file with too few digits, so it may be cut short; if it is whole, end the line",
               cell);
}

static bool read_cells(struct text_blocks *text, const char *cells[ROLE_COUNT], size_t row,
                       struct error *error)
{
    size_t line = text->lines[row] = text->rows.line;
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!has_role(text, role))
            continue;
        struct column *column = &text->columns[role];
        struct written *written = &text->written[role][row];
        if (!column_add(column, cells[role], line, written, error) ||
            !check_not_cut(text, column, cells[role], written, error))
            return FAIL_IN(error, "%s:%zu: %s", file_name(text), line,
                           role_name(role, text->rows.wanted.two_operands));
    }
    return true;
}

bool text_blocks_read(struct text_blocks *text, struct row_block *block, size_t *count, struct error *error)
{
    if (!text->lines)
        allocate(text);
    block->lines = text->lines;
    for (*count = 0; *count < BLOCK_ROWS; ++*count) {
        const char *cells[ROLE_COUNT] = {0};
        bool ended = false;
        if (!row_reader_next(&text->rows, cells, &ended, error))
            return false;
        if (ended)
            break;
        if (!read_cells(text, cells, *count, error))
            return false;
    }
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        struct column *column = &text->columns[role];
        if (!has_role(text, role))
            continue;
        if (!column_decide(column, text->columns, ROLE_COUNT, file_name(text), error))
            return false;
        for (size_t row = 0; row < *count; row++)
            values_set(column->format, block->values[role], row,
                       column_value(column, &text->written[role][row]));
    }
    return true;
}

/* A row's values, under one reading of its cells. */
struct row_values {
    uint64_t of[ROLE_COUNT];
};

static struct row_values values_as_read(const struct format *format, const struct row_block *block,
                                        size_t row)
{
    struct row_values values = {0};
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        values.of[role] = block->values[role] ? values_get(format, block->values[role], row) : format->one;
    return values;
}

static bool is_roughly_right(enum op op, struct row_values values)
{
    const struct format *format = op_format(op);
    uint64_t input = values.of[ROLE_INPUT];
    uint64_t output = values.of[ROLE_OUTPUT];
    struct unary unary = unary_of(op, values.of[ROLE_NUMERATOR]);
    return exact_exists(unary, input) && value_is_finite(format, output) &&
           fabs(exact_error_relative(unary, input, output)) < ROUGHLY;
}

/* The cell in another notation than its column was taken to have, if it can be read so. Otherwise `value`. */
static uint64_t reread(const struct column *column, const struct written *written, enum notation notation,
                       uint64_t value)
{
    if (written->spelling != SPELLED_IN_DECIMAL || written->mark || column->stated != NOTATION_UNSTATED ||
        column->holds_bare_bits != (notation == NOTATION_DECIMAL))
        return value;
    if (notation == NOTATION_DECIMAL)
        return written->like_bits && column->bare_bits.line ? value : written->value;
    if (notation == NOTATION_BITS)
        return written->like_bits && written->could_be_bits ? written->bits : value;
    bool is_integer =
        !written->has_exponent && written->digits <= 19 && !(written->value & column->format->sign);
    return is_integer && written->whole >> 1 < column->format->sign ? written->whole : value;
}

static bool refuse_reading(const struct text_blocks *text, enum role role, size_t row, enum notation notation,
                           struct error *error)
{
    const struct written *written = &text->written[role][row];
    bool is_integer = notation == NOTATION_INTEGER_BITS;
    uint64_t bits = is_integer ? written->whole : written->bits;
    char cell[32];
    if (snprintf(cell, sizeof cell, is_integer ? "%" PRIu64 : "%" PRIx64, bits) < 0)
        *cell = '\0';
    return FAIL_USAGE(error,
                      "%s:%zu: '%s' is ambiguous: write 0x%0*" PRIx64
                      " for bits, or give a decimal its point; or give --values %s or --values decimal",
                      file_name(text), text->lines[row], cell, (int)text->columns[role].format->bits / 4,
                      bits, notation_names[is_integer ? notation : NOTATION_BITS]);
}

/* A row that is far wrong as it was read, and right in another notation, must not count as a failure. */
static bool check_row(const struct text_blocks *text, enum op op, const struct row_block *block, size_t row,
                      struct error *error)
{
    struct row_values read = values_as_read(op_format(op), block, row);
    for (enum notation notation = 0; notation < NOTATION_UNSTATED; notation++) {
        struct row_values other = read;
        enum role changed = ROLE_COUNT;
        for (unsigned role = ROLE_COUNT; role-- > 0;) {
            if (has_role(text, role))
                other.of[role] =
                    reread(&text->columns[role], &text->written[role][row], notation, read.of[role]);
            changed = other.of[role] != read.of[role] ? role : changed;
        }
        if (changed != ROLE_COUNT && is_roughly_right(op, other) && !is_roughly_right(op, read))
            return refuse_reading(text, changed, row, notation, error);
    }
    return true;
}

static bool has_whole_number(const struct text_blocks *text, size_t row)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (has_role(text, role) && text->written[role][row].spelling == SPELLED_IN_DECIMAL &&
            !text->written[role][row].mark)
            return true;
    return false;
}

/* Short whole numbers beside bare bits are decimals in "3 3eaaaaab", and bits without their zeros in
 * "3 7f800000". So some row must bear the decimals out. */
static bool check_whole_numbers(struct text_blocks *text, enum op op, const struct row_block *block,
                                struct error *error)
{
    const struct column *doubtful = NULL;
    bool has_bare_bits = false;
    for (const struct column *column = text->columns; column < text->columns + ROLE_COUNT; column++) {
        has_bare_bits |= column->holds_bare_bits;
        if (!column->holds_bare_bits && column->short_both.line && !column->number.line)
            doubtful = column;
    }
    if (!doubtful || !has_bare_bits)
        return true;
    for (size_t row = 0; row < block->count && !text->is_proven; row++)
        text->is_proven = is_roughly_right(op, values_as_read(op_format(op), block, row));
    return text->is_proven ||
           column_refuse_ambiguous(doubtful, &doubtful->short_both, file_name(text), error);
}

/* A fine sweep printed with %g repeats one short input, while its outputs move one way. */
static bool shows_a_sweep(enum op op, const struct row_block *block)
{
    const struct format *format = op_format(op);
    size_t rises = function_rises(op_function(op));
    unsigned falls = 0;
    for (size_t i = 1; i < block->count && falls < 2; i++) {
        uint64_t before = values_get(format, block->values[ROLE_OUTPUT], i - 1 + rises);
        uint64_t after = values_get(format, block->values[ROLE_OUTPUT], i - rises);
        bool same = values_get(format, block->values[ROLE_INPUT], i) ==
                    values_get(format, block->values[ROLE_INPUT], i - 1);
        falls = same && after <= before ? falls + (after < before) : 0;
    }
    return falls == 2;
}

static void find_candidates(struct text_blocks *text, enum op op, enum role role, struct row_block *block)
{
    struct column *column = &text->columns[role];
    if (column->holds_bare_bits || !(column->printed.digits || column->printed.finest))
        return;
    if (role != ROLE_OUTPUT && printed_digits_are_typed(&column->printed)) {
        if (text->rows.wanted.two_operands || !shows_a_sweep(op, block))
            return;
        column->printed.digits = DEFAULT_PRINTED_DIGITS;
    }
    for (size_t i = 0; i < block->count; i++) {
        struct candidates *candidates = &text->candidates[role][i];
        *candidates = printed_digits_candidates(&column->printed, column->format, &text->written[role][i]);
        if (candidates->first != candidates->last)
            block->candidates[role] = text->candidates[role];
    }
}

bool text_blocks_settle(struct text_blocks *text, enum op op, struct row_block *block, struct error *error)
{
    for (size_t row = 0; row < block->count; row++)
        if (has_whole_number(text, row) && !check_row(text, op, block, row, error))
            return false;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (has_role(text, role))
            find_candidates(text, op, role, block);
    return check_whole_numbers(text, op, block, error);
}

void text_blocks_free(struct text_blocks *text)
{
    row_reader_free(&text->rows);
    arena_free(&text->arena);
}
