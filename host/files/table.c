#include "files/table.h"

#include "numeric/value_parse.h"

#include <string.h>

enum {
    QUOTED_BYTES = 80,
};

static size_t count_roles(const struct table *table)
{
    return roles_count(table->wanted->roles);
}

static bool is_free_list(const struct table *table)
{
    return !table->named && count_roles(table) == 1;
}

static enum role first_role(const struct table *table)
{
    return roles_first(table->wanted->roles);
}

static const char *first_role_name(const struct table *table)
{
    return role_name(first_role(table), table->wanted->two_operands);
}

/* The places of roles that are not wanted are 0. */
static size_t last_place(const struct table *table)
{
    size_t last = 0;
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        last = table->layout.places[role] > last ? table->layout.places[role] : last;
    return last;
}

/* Where blanks part the cells, an empty one shifts the rest, so only leading columns can be trusted. */
static bool row_fits(const struct table *table)
{
    const struct table_layout *layout = &table->layout;
    bool leading = last_place(table) < count_roles(table);
    size_t least = layout->delimiter == ' ' && !leading ? layout->width : last_place(table) + 1;
    if (table->cells.count < least || table->cells.count > layout->width)
        return false;
    for (size_t i = 0; !table->named && i < layout->first; i++)
        if (*table->cells.items[i])
            return false;
    return true;
}

static bool split_row(struct table *table, const char *row)
{
    cells_split(&table->cells, row, table->layout.delimiter, last_place(table));
    if (row_fits(table) || table->cells.open_quote || table->layout.delimiter != '\t')
        return row_fits(table);
    /* Tabs that line the columns up, or spaces in their place. */
    cells_split(&table->cells, row, ' ', last_place(table));
    return table->cells.count == table->layout.width;
}

static bool holds_a_value(const struct table *table)
{
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if ((table->wanted->roles & BIT(role)) &&
            value_is_possible(table->cells.items[table->layout.places[role]]))
            return true;
    return false;
}

static bool refuse_row(struct table *table, const char *row, struct error *error)
{
    int length = (int)text_utf8_prefix(row, QUOTED_BYTES);
    bool fits = table->named && split_row(table, row);
    if (roles_are_numbered(table->wanted))
        return FAIL_USAGE(error, "'%.*s' %s; a comment starts with #", length, row,
                          table->named ? "does not have the cells of the first row"
                                       : "has no values in the columns that --columns gives");
    if (roles_are_named(table->wanted) && !table->named)
        return FAIL_USAGE(error, "no header above '%.*s' has the names that --columns gives", length, row);
    if (table->named && table->cells.count <= table->layout.width)
        return FAIL_USAGE(error, "'%.*s' does not fit the header: %s", length, row,
                          fits ? "it holds no value" : "a cell is empty or missing");
    if (table->named)
        return FAIL_USAGE(error,
                          "'%.*s' does not fit the header, which has %zu column%s; a cell that holds the "
                          "delimiter, as with a decimal comma, needs quotes",
                          length, row, table->layout.width, table->layout.width == 1 ? "" : "s");
    if (count_roles(table) == 1)
        return FAIL_USAGE(error, "'%.*s' is not a value or a row of values; a comment starts with #", length,
                          row);
    return FAIL_USAGE(
        error,
        "'%.*s' is not a %s of values, %s; more columns need a header that names those, or --columns, as in "
        "--columns %s; a comment starts with #",
        length, row, count_roles(table) == 2 ? "pair" : "triple", roles_phrase(table->wanted),
        roles_example(table->wanted));
}

static bool note_header(struct table *table, const char *row, bool commented)
{
    if (roles_are_numbered(table->wanted))
        return false;
    struct table_layout header = layout_from_header(&table->cells, row, table->wanted);
    if (!header.width)
        return false;
    table->layout = header;
    table->named = true;
    table->commented = commented;
    table->suspect_line = commented ? table->suspect_line : 0;
    return true;
}

static void note_title(struct table *table, const char *row)
{
    bool below_header = table->named && !table->commented;
    if (!table->suspect_line && (below_header || layout_suspects_values(&table->cells, row))) {
        table->suspect_line = table->line;
        table->suspect.length = 0;
        text_add(&table->suspect, row);
    }
    table->title.length = 0;
    text_add(&table->title, row);
}

/* A header whose names are not known must not be taken for a title, where the order of its columns matters.
 */
static bool check_title(struct table *table, struct error *error)
{
    const struct table_layout *layout = &table->layout;
    cells_split(&table->cells, text_string(&table->title), layout->delimiter, 0);
    if (table->cells.count != layout->width || layout->width - layout->first < 2)
        return true;
    if (count_roles(table) == 1)
        return layout->delimiter == ' ' ||
               FAIL_USAGE(error, "the header above names no column '%s'", first_role_name(table));
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        enum role named = role_named(table->wanted, table->cells.items[layout->places[role]]);
        if ((table->wanted->roles & BIT(role)) && named != ROLE_COUNT && named != role)
            return FAIL_USAGE(error,
                              "the order of the columns is ambiguous: say which are %s, as in --columns %s",
                              roles_phrase(table->wanted), roles_example(table->wanted));
    }
    return true;
}

static bool start(struct table *table, struct error *error)
{
    table->started = true;
    if (table->suspect_line) {
        table->line = table->suspect_line;
        return refuse_row(table, table->suspect.data, error);
    }
    if (table->layout.repeated)
        return FAIL_USAGE(error, "the header above has more than one '%s' column: choose with --columns",
                          role_name(table->layout.repeated - 1, table->wanted->two_operands));
    return table->named || roles_are_numbered(table->wanted) || check_title(table, error);
}

static bool read_numbered_preamble(struct table *table, const char *row, struct error *error)
{
    table->layout = layout_from_numbers(&table->cells, row, table->wanted);
    if (!table->layout.width) {
        note_title(table, row);
        return true;
    }
    bool ok = start(table, error);
    table->named = true;
    return ok;
}

/* Takes in a row above the values, or finds that it is the first of them. */
static bool read_preamble(struct table *table, const char *row, struct error *error)
{
    if (roles_are_numbered(table->wanted))
        return read_numbered_preamble(table, row, error);
    if (table->named && split_row(table, row) && holds_a_value(table) &&
        (!table->commented || table->cells.count == table->layout.width))
        return start(table, error);
    if (note_header(table, row, false))
        return true;
    struct table_layout values = layout_from_values(&table->cells, row, table->wanted->roles);
    size_t count = values.width - values.first;
    if (count < count_roles(table)) {
        note_title(table, row);
        return true;
    }
    if (table->named && values.width == table->layout.width) {
        table->layout.delimiter = values.delimiter;
    } else if (table->named && !table->commented && table->layout.delimiter != ' ') {
        return refuse_row(table, row, error);
    } else {
        table->named = false; /* it was a sentence that happened to hold the names */
        table->layout = values;
        if (roles_are_named(table->wanted) || (count_roles(table) > 1 && count > count_roles(table)))
            return refuse_row(table, row, error);
    }
    return start(table, error);
}

static bool read_free_row(struct table *table, const char *row, struct error *error)
{
    cells_split(&table->cells, row, ';', 0);
    bool one_value = !table->cells.delimited && table->cells.count && value_is_meant(table->cells.items[0]);
    struct table_layout values = layout_from_values(&table->cells, row, table->wanted->roles);
    table->next_cell = values.first;
    if (one_value && values.delimiter == ',' && values.width - table->next_cell > 1)
        return FAIL_USAGE(
            error,
            "'%.*s' is ambiguous: for a decimal comma put the header '%s' above the values, and "
            "between values put a space",
            QUOTED_BYTES, row, first_role_name(table));
    return values.width || refuse_row(table, row, error);
}

/* A quoted cell can span lines. */
static bool join_quoted(struct table *table, const char **row, struct error *error)
{
    table->joined.length = 0;
    text_add(&table->joined, *row);
    for (bool open = true; open;) {
        if (!text_reader_line(table->text, row, error))
            return false;
        if (!*row || table->joined.length > LINE_MAX_BYTES)
            return FAIL_USAGE(error, "a quote is never closed");
        text_join(&table->joined, " ", *row);
        for (const char *quote = *row; (quote = strchr(quote, '"')) != NULL; quote++)
            open = !open;
    }
    *row = table->joined.data;
    return true;
}

/* As in files that were joined. */
static bool repeats_header(const struct table *table)
{
    const char *cell = table->cells.items[table->layout.places[first_role(table)]];
    if (*cell <= '9' || role_named(table->wanted, cell) == ROLE_COUNT)
        return false;
    /* The a and b of a / b are hex digits too, so the output's name must be there. */
    bool is_header = !table->wanted->two_operands;
    for (size_t i = 0; i < table->cells.count; i++)
        is_header |= role_named(table->wanted, table->cells.items[i]) == ROLE_OUTPUT;
    return is_header;
}

/* A Verilog simulator's last words, which start with a path or a dash. */
static bool reports_finish(const char *row)
{
    return (*row < '0' || *row > '9') &&
           (strstr(row, ": $finish") || strstr(row, "Verilog $finish") || strstr(row, "$finish called"));
}

/* `*found` says whether it was a row of values, now in `cells`. */
static bool read_row(struct table *table, const char *row, bool *found, struct error *error)
{
    const char *comment = cells_comment(row);
    if (comment && !table->started && (!table->named || table->commented))
        note_header(table, comment, true);
    if (comment || cells_are_blank(row) || reports_finish(row))
        return true;
    *found = table->named && split_row(table, row);
    if (table->named && table->cells.open_quote) {
        if (!join_quoted(table, &row, error))
            return false;
        *found = split_row(table, row);
    }
    if (!table->started) {
        *found = false;
        if (!read_preamble(table, row, error))
            return false;
        if (!table->started)
            return true;
    }
    if (is_free_list(table))
        return *found = read_free_row(table, row, error);
    *found = (*found || split_row(table, row)) && !repeats_header(table);
    return *found || (note_header(table, row, false) ? start(table, error) : refuse_row(table, row, error));
}

bool table_next(struct table *table, const char *cells[ROLE_COUNT], bool *ended, struct error *error)
{
    bool found = table->started && is_free_list(table) && table->next_cell < table->cells.count;
    for (*ended = false; !found && !*ended;) {
        const char *row = NULL;
        if (!text_reader_line(table->text, &row, error))
            return false;
        table->line = table->text->lines;
        *ended = !row;
        if (row ? !read_row(table, row, &found, error) : table->suspect_line && !start(table, error))
            return FAIL_IN(error, "%s:%zu", table->text->stream->name, table->line);
    }
    for (unsigned role = 0; found && role < ROLE_COUNT; role++)
        if (table->wanted->roles & BIT(role))
            cells[role] =
                table->cells.items[is_free_list(table) ? table->next_cell++ : table->layout.places[role]];
    return true;
}

void table_free(struct table *table)
{

    cells_free(&table->cells);
    text_free(&table->title);
    text_free(&table->joined);
    text_free(&table->suspect);
}
