#include "files/table_layout.h"

#include "numeric/value_parse.h"

#include <string.h>

/* Commas come first among values, so that "1, 2" is not read as the numbers "1," and "2". */
static const char header_delimiters[] = "\t;,| ";
static const char value_delimiters[] = ",;| ";

static bool place_role(const struct cells *cells, const struct wanted_columns *wanted, enum role role,
                       struct table_layout *layout)
{
    enum name_match best = MATCH_LABEL;
    bool repeated = false;
    for (size_t i = 0; i < cells->count; i++) {
        enum name_match match = role_match(wanted, cells->items[i], role);
        repeated = match == best || (repeated && match < best);
        if (match > best) {
            best = match;
            layout->places[role] = i;
        }
    }
    layout->repeated = repeated ? role + 1 : layout->repeated;
    return best > MATCH_LABEL;
}

static struct table_layout try_header(const struct cells *cells, char delimiter,
                                      const struct wanted_columns *wanted)
{
    struct table_layout layout = {.delimiter = delimiter, .width = cells->count};
    for (unsigned role = 0; role < ROLE_COUNT; role++) {
        if (!(wanted->roles & BIT(role)))
            continue;
        if (!place_role(cells, wanted, role, &layout))
            return (struct table_layout){0};
        for (unsigned other = 0; other < role; other++)
            if ((wanted->roles & BIT(other)) && layout.places[other] == layout.places[role])
                return (struct table_layout){0};
    }
    return layout;
}

struct table_layout layout_from_header(struct cells *cells, const char *row,
                                       const struct wanted_columns *wanted)
{
    bool delimited = false;
    for (const char *delimiter = header_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        struct table_layout layout = try_header(cells, *delimiter, wanted);
        if (cells->delimited && layout.width && (*delimiter != ' ' || cells->count > 1))
            return layout;
        delimited |= cells->delimited && *delimiter != ' ';
    }
    /* In a single column, a comma can only be a decimal one. */
    cells_split(cells, row, ';', 0);
    return delimited ? (struct table_layout){0} : try_header(cells, ';', wanted);
}

/* Rows can start with empty cells, as in a sheet whose first columns are unused. */
static size_t count_leading_empty(const struct cells *cells)
{
    size_t count = 0;
    while (count < cells->count && !*cells->items[count])
        count++;
    return count;
}

struct table_layout layout_from_values(struct cells *cells, const char *row, unsigned roles)
{
    for (const char *delimiter = value_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        size_t first = count_leading_empty(cells);
        size_t end = first;
        while (end < cells->count && value_is_possible(cells->items[end]))
            end++;
        if (end == first || end != cells->count)
            continue;
        struct table_layout layout = {*delimiter, end, first};
        for (unsigned role = 0; role < ROLE_COUNT; role++)
            layout.places[role] = roles & BIT(role) ? first++ : 0;
        return layout;
    }
    return (struct table_layout){0};
}

/* A line with labels, arrows or brackets is a dump's, where only values are counted. */
static bool has_punctuation(const struct cells *cells)
{
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = cells->items[i];
        if (*cell && !value_is_meant(cell) && (strpbrk(cell, "=>()[]{}") || cell[strlen(cell) - 1] == ':'))
            return true;
    }
    return false;
}

struct table_layout layout_from_numbers(struct cells *cells, const char *row,
                                        const struct wanted_columns *wanted)
{
    for (const char *delimiter = header_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        struct table_layout layout = {*delimiter, cells->count_with_empty};
        bool fits = *delimiter == ' ' ? !has_punctuation(cells) : cells->delimited;
        fits = fits && cells->count && !strchr("([{", *cells->items[0] ? *cells->items[0] : ' ');
        for (unsigned role = 0; fits && role < ROLE_COUNT; role++) {
            layout.places[role] = wanted->roles & BIT(role) ? wanted->numbers[role] - 1 : 0;
            fits = !(wanted->roles & BIT(role)) || (layout.places[role] < cells->count &&
                                                    value_is_possible(cells->items[layout.places[role]]));
        }
        if (fits)
            return layout;
    }
    return (struct table_layout){0};
}

bool layout_suspects_values(struct cells *cells, const char *row)
{
    for (const char *delimiter = value_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        if (!cells->count)
            continue;
        const char *first = cells->items[0] + strspn(cells->items[0], "([");
        if (value_is_meant(first) || (*first && strchr("0123456789+-.#", *first)) ||
            (cells->count > 1 && (*delimiter != ' ' || cells->count == 2) &&
             value_is_meant(cells->items[cells->count - 1])))
            return true;
    }
    return false;
}
