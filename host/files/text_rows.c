#include "files/text_rows.h"

#include "base/names.h"
#include "numeric/exact.h"

#include <inttypes.h>
#include <math.h>

enum {
    DEFAULT_PRINTED_DIGITS = 6, /* of %g and iostreams */
};

static bool has_role(const struct text_rows *rows, unsigned role)
{
    return rows->table.roles & BIT(role);
}

static void allocate(struct text_rows *rows)
{
    rows->lines = arena_alloc(&rows->arena, BLOCK_ROWS, sizeof *rows->lines);
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        rows->written[role] = arena_alloc(&rows->arena, BLOCK_ROWS, sizeof **rows->written);
        rows->candidates[role] = arena_alloc(&rows->arena, BLOCK_ROWS, sizeof **rows->candidates);
    }
}

bool text_rows_read(struct text_rows *rows, struct block *block, size_t *count, struct error *error)
{
    const char *name = rows->table.lines.stream->name;
    if (!rows->lines)
        allocate(rows);
    block->lines = rows->lines;
    for (*count = 0; *count < BLOCK_ROWS; ++*count) {
        const char *cells[ROLE_COUNT] = {0};
        bool ended = false;
        if (!table_next(&rows->table, cells, &ended, error))
            return false;
        if (ended)
            break;
        size_t line = rows->lines[*count] = rows->table.line;
        for (unsigned role = 0; role < ROLE_COUNT; role++) {
            struct written *written = &rows->written[role][*count];
            if (!cells[role])
                continue;
            if (!column_add(&rows->columns[role], rows->format, cells[role], line, written, error))
                return FAIL_IN(error, "%s:%zu: %s", name, line, role_names[role]);
            values_set(rows->format, block->values[role], *count, written->value);
        }
    }
    return column_check(&rows->columns[ROLE_INPUT], &rows->columns[ROLE_OUTPUT], name, error) &&
           column_check(&rows->columns[ROLE_OUTPUT], &rows->columns[ROLE_INPUT], name, error);
}

static bool is_roughly_right(enum op op, const uint64_t pair[ROLE_COUNT])
{
    return exact_exists(op, pair[ROLE_INPUT]) && value_is_finite(op_format(op), pair[ROLE_OUTPUT]) &&
           fabs(exact_error_relative(op, pair[ROLE_INPUT], pair[ROLE_OUTPUT])) < 0.01;
}

/* The cell as bits, if it is a whole number that %x (`hex`) or %u could have printed. Otherwise its value. */
static uint64_t as_bits(const struct format *format, const struct written *written, bool hex)
{
    if (written->spelling != SPELLED_IN_DECIMAL || written->mark || written->has_exponent ||
        written->digits > 19 || (hex && !written->like_bits) || (written->value & format->sign))
        return written->value;
    uint64_t bits = hex ? 0 : written->whole;
    uint64_t rest = written->whole;
    for (unsigned shift = 0; hex && rest; rest /= 10, shift += 4)
        bits |= rest % 10 << shift;
    return bits >> 1 < format->sign ? bits : written->value;
}

/* A row that is far wrong as decimals, and right as bits, must not count as a failure. */
static bool check_row(const struct text_rows *rows, enum op op, const struct block *block, size_t row,
                      struct error *error)
{
    for (int hex = 0; hex < 2; hex++) {
        uint64_t read[ROLE_COUNT];
        uint64_t other[ROLE_COUNT];
        for (unsigned role = 0; role < ROLE_COUNT; role++) {
            read[role] = values_get(rows->format, block->values[role], row);
            other[role] =
                has_role(rows, role) ? as_bits(rows->format, &rows->written[role][row], hex) : read[role];
        }
        enum role role = read[ROLE_INPUT] != other[ROLE_INPUT] ? ROLE_INPUT : ROLE_OUTPUT;
        if (read[role] != other[role] && is_roughly_right(op, other) && !is_roughly_right(op, read))
            return FAIL_USAGE(error,
                              "%s:%zu: '%" PRIu64 "' is ambiguous: write 0x%0*" PRIx64
                              " for bits, or give a decimal its point",
                              rows->table.lines.stream->name, rows->lines[row],
                              rows->written[role][row].whole, (int)rows->format->bits / 4, other[role]);
    }
    return true;
}

/* A fine sweep printed with %g repeats one short input, while its outputs fall. */
static bool shows_a_sweep(const struct format *format, const struct block *block)
{
    unsigned falls = 0;
    for (size_t i = 1; i < block->count && falls < 2; i++) {
        uint64_t before = values_get(format, block->values[ROLE_OUTPUT], i - 1);
        uint64_t after = values_get(format, block->values[ROLE_OUTPUT], i);
        bool same = values_get(format, block->values[ROLE_INPUT], i) ==
                    values_get(format, block->values[ROLE_INPUT], i - 1);
        falls = same && after <= before ? falls + (after < before) : 0;
    }
    return falls == 2;
}

static void find_candidates(struct text_rows *rows, enum role role, struct block *block)
{
    struct column *column = &rows->columns[role];
    if (role == ROLE_INPUT && column_is_typed(column)) {
        if (!shows_a_sweep(rows->format, block))
            return;
        column->digits = DEFAULT_PRINTED_DIGITS;
    }
    for (size_t i = 0; i < block->count; i++) {
        struct candidates *candidates = &rows->candidates[role][i];
        *candidates = column_candidates(column, rows->format, &rows->written[role][i]);
        if (candidates->first != candidates->last)
            block->candidates[role] = rows->candidates[role];
    }
}

bool text_rows_settle(struct text_rows *rows, enum op op, struct block *block, struct error *error)
{
    for (size_t row = 0; row < block->count; row++)
        if (!check_row(rows, op, block, row, error))
            return false;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if (has_role(rows, role))
            find_candidates(rows, role, block);
    return true;
}

void text_rows_free(struct text_rows *rows)
{
    table_free(&rows->table);
    arena_free(&rows->arena);
}
