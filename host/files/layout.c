#include "files/layout.h"

#include "base/names.h"
#include "numeric/value_parse.h"

#include <string.h>

const char *const role_names[] = {"input", "output", NULL};

/* Commas come first among values, so that "1, 2" is not read as the numbers "1," and "2". */
static const char header_delimiters[] = "\t;,| ";
static const char value_delimiters[] = ",;| ";

/* From worst to best. */
enum match {
    MATCH_NONE,
    MATCH_VAGUE,
    MATCH_SYNONYM,
    MATCH_FIRST_WORD, /* "Input (hex)", "output_bits" */
    MATCH_WHOLE,
};

static enum match match_name(const char *cell, enum role role)
{
    static const char *const synonyms[ROLE_COUNT][7] = {
        {"inputs", "in", "x", "operand", "argument", NULL},
        {"outputs", "out", "y", "result", "got", "actual", NULL},
    };
    char name[16] = {0};
    for (size_t i = 0; cell[i] && i + 1 < sizeof name; i++)
        name[i] = (char)(cell[i] >= 'A' && cell[i] <= 'Z' ? cell[i] - 'A' + 'a' : cell[i]);
    size_t length = strlen(role_names[role]);
    if (strncmp(name, role_names[role], length) == 0 && strchr(" _([:", name[length]))
        return name[length] ? MATCH_FIRST_WORD : MATCH_WHOLE;
    if (names_find(synonyms[role], name) >= 0)
        return MATCH_SYNONYM;
    return text_equal(name, "value") || text_equal(name, "values") ? MATCH_VAGUE : MATCH_NONE;
}

bool layout_names_role(const char *cell, enum role role)
{
    return match_name(cell, role) > MATCH_VAGUE;
}

static bool place_role(const struct cells *cells, enum role role, struct layout *layout)
{
    enum match best = MATCH_NONE;
    bool repeated = false;
    for (size_t i = 0; i < cells->count; i++) {
        enum match match = match_name(cells->items[i], role);
        repeated = match == best || (repeated && match < best);
        if (match > best) {
            best = match;
            layout->places[role] = i;
        }
    }
    layout->repeated = repeated ? (int)role + 1 : layout->repeated;
    return best != MATCH_NONE;
}

static struct layout try_header(const struct cells *cells, char delimiter, unsigned roles)
{
    struct layout layout = {.delimiter = delimiter, .width = cells->count};
    for (unsigned role = 0; role < ROLE_COUNT; role++)
        if ((roles & BIT(role)) && !place_role(cells, role, &layout))
            return (struct layout){0};
    bool shared = roles == ROLES_BOTH && layout.places[ROLE_INPUT] == layout.places[ROLE_OUTPUT];
    return shared ? (struct layout){0} : layout;
}

struct layout layout_from_header(struct cells *cells, const char *row, unsigned roles)
{
    bool delimited = false;
    for (const char *delimiter = header_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        struct layout layout = try_header(cells, *delimiter, roles);
        if (cells->delimited && layout.width && (*delimiter != ' ' || cells->count > 1))
            return layout;
        delimited |= cells->delimited && *delimiter != ' ';
    }
    /* In a single column, a comma can only be a decimal one. */
    cells_split(cells, row, ';', 0);
    return delimited ? (struct layout){0} : try_header(cells, ';', roles);
}

/* Rows can start with empty cells, as in a sheet whose first columns are unused. */
static size_t count_leading_empty(const struct cells *cells)
{
    size_t count = 0;
    while (count < cells->count && !*cells->items[count])
        count++;
    return count;
}

struct layout layout_from_values(struct cells *cells, const char *row)
{
    for (const char *delimiter = value_delimiters; *delimiter; delimiter++) {
        cells_split(cells, row, *delimiter, 0);
        size_t first = count_leading_empty(cells);
        size_t end = first;
        while (end < cells->count && value_is_meant(cells->items[end]))
            end++;
        if (end > first && end == cells->count)
            return (struct layout){*delimiter, end, {first, first + 1}};
    }
    return (struct layout){0};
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
