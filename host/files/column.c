#include "files/column.h"

#include "numeric/numeral.h"

#include <stdio.h>

enum {
    SPREADSHEET_DIGITS = 15,
};

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static void doubt(struct doubtful_cell *cell, const char *text, size_t line)
{
    if (!cell->line && snprintf(cell->text, sizeof cell->text, "%s", text) > 0)
        cell->line = line;
}

static void note_plain(struct column *column, const struct written *written)
{
    if (written->last_place < column->finest_plain) {
        column->finest_plain = written->last_place;
        column->fewest_at_finest = 0;
    }
    if (written->last_place == column->finest_plain && !written->exact &&
        (!column->fewest_at_finest || written->digits < column->fewest_at_finest))
        column->fewest_at_finest = written->digits;
}

static void note_digits(struct column *column, const struct written *written)
{
    /* The zeros that end a whole number may only hold places. */
    int digits = written->digits - (written->decimals ? 0 : written->zeros);
    bool point_zero = written->decimals == 1 && written->zeros && !written->has_exponent; /* as in 300.0 */
    column->digits = larger(column->digits, point_zero ? written->digits - written->zeros : digits);
    if (written->has_exponent)
        column->digits_with_exponent = larger(column->digits_with_exponent, digits);
    else
        note_plain(column, written);
    if (written->last_place < column->finest)
        column->finest = written->last_place;
    column->padded |= written->decimals > 1 && (written->zeros || !written->digits);
    column->rounded |= !written->exact;
}

bool column_add(struct column *column, const struct format *format, const char *text, size_t line,
                struct written *written, struct error *error)
{
    if (!*text)
        return FAIL_USAGE(error, "the cell is empty");
    if (!value_scan(format, text, written, error))
        return false;
    column->has_bits |= written->spelling == SPELLED_AS_BITS;
    if (written->spelling != SPELLED_IN_DECIMAL)
        return true;
    if (written->like_bits)
        doubt(&column->like_bits, text, line);
    else
        column->has_fractions |= written->mark || written->has_exponent;
    if (written->like_groups)
        doubt(written->mark == '.' ? &column->point_groups : &column->comma_groups, text, line);
    column->has_points |= written->mark == '.' && !written->like_groups;
    column->has_commas |= written->mark == ',' && !written->like_groups;
    note_digits(column, written);
    return true;
}

bool column_check(const struct column *column, const struct column *other, const char *file,
                  struct error *error)
{
    /* %.9g prints some values as eight bare digits, but then its other cells show that they are decimals. */
    const struct doubtful_cell *cell = &column->like_bits;
    if (cell->line && (column->has_bits || !column->has_fractions))
        return FAIL_USAGE(error,
                          "%s:%zu: '%s' is ambiguous: write 0x%s for bits, or give a decimal its point", file,
                          cell->line, cell->text, cell->text);
    bool points = column->has_points || other->has_points;
    bool commas = column->has_commas || other->has_commas;
    cell = commas && column->point_groups.line ? &column->point_groups
           : points || !commas                 ? &column->comma_groups
                                               : NULL;
    return !cell || !cell->line ||
           FAIL_USAGE(
               error,
               "%s:%zu: '%s' is ambiguous: its mark may part thousands or decimals; use one decimal mark "
               "throughout, and none for thousands",
               file, cell->line, cell->text);
}

bool column_is_typed(const struct column *column)
{
    return !column->padded && column->digits <= (column->rounded ? 2 : 5);
}

int column_full_digits(const struct format *format)
{
    return format->bits == 16 ? 5 : format->bits == 32 ? 9 : 17;
}

/* A bare 0 is exact, unless the column looks rounded to a number of decimals. */
static struct candidates zero_candidates(const struct column *column, const struct format *format,
                                         const struct written *written)
{
    bool short_column = column->digits < column_full_digits(format) ||
                        (column->fewest_at_finest && column->fewest_at_finest + 2 < column->digits);
    bool cut = !written->has_exponent && column->finest < 0 &&
               (written->last_place == column->finest || written->decimals > 1 ||
                (column->finest < -2 && short_column));
    int place = written->decimals > 1 ? written->last_place : column->finest;
    struct rounded top = numeral_round_decimal(format, cut ? 5 : 0, place - 1);
    return (struct candidates){written->value, written->value + top.magnitude - (top.direction > 0)};
}

/* The place at which the printer rounded. It keeps either a count of digits, as %g does, or a count of
 * decimals, as %f does, and may drop zeros at the end. The coarser of the two is safe for both. */
static int rounding_place(const struct column *column, const struct written *written, bool *by_decimals)
{
    /* A spreadsheet's general format has room for only 5 or 6 digits beside an exponent. */
    int with_exponent = column->digits_with_exponent;
    int digits =
        written->has_exponent && (with_exponent == 5 || with_exponent == 6) ? with_exponent : column->digits;
    int place = written->last_place + written->digits - digits;
    bool has_floor = !written->has_exponent || (column->finest == column->finest_plain && column->finest < 0);
    *by_decimals = has_floor && column->finest_plain < 0 && column->finest_plain >= place;
    if (written->decimals > 1 && written->zeros)
        return written->last_place;
    place = *by_decimals ? column->finest_plain : place;
    return written->decimals && !written->zeros && place > written->last_place ? written->last_place : place;
}

struct candidates column_candidates(const struct column *column, const struct format *format,
                                    const struct written *written)
{
    struct candidates found = {written->value, written->value};
    if (written->spelling != SPELLED_IN_DECIMAL)
        return found;
    if (!written->digits)
        return zero_candidates(column, format, written);
    bool by_decimals = false;
    int place = rounding_place(column, written, &by_decimals);
    int digits = written->last_place + written->digits - place;
    if (digits >= column_full_digits(format) || written->digits > 19)
        return found;

    /* In hundredths of the last place kept. Just below a power of ten, %g keeps one place more. A spreadsheet
     * cuts off the digits that it can't hold, where others round them. */
    uint64_t middle = written->whole;
    for (int i = written->last_place; i < place - 2; i++)
        middle /= 10;
    for (int i = written->last_place; i > place - 2; i--)
        middle *= 10;
    bool power_of_ten = written->digits == written->zeros + 1 && !by_decimals;
    uint64_t lead = middle;
    while (lead > 9)
        lead /= 10;
    struct rounded low =
        numeral_round_decimal(format, middle - (power_of_ten && lead == 1 ? 5 : 50), place - 2);
    struct rounded high =
        numeral_round_decimal(format, middle + (digits == SPREADSHEET_DIGITS ? 100 : 50), place - 2);
    uint64_t sign = written->value & format->sign;
    uint64_t first = sign | (low.magnitude + (low.direction < 0));
    uint64_t last = sign | (high.magnitude - (high.direction > 0));
    return (struct candidates){first < found.first ? first : found.first,
                               last > found.last ? last : found.last};
}
