#include "files/roles.h"

#include <string.h>

enum {
    MAX_COLUMN_NUMBER = 1 << 20,
};

struct role_words {
    const char *name;
    const char *synonyms[10];
    const char *labels[20];
};

static const struct role_words one_operand_words[ROLE_COUNT] = {
    [ROLE_NUMERATOR] = {"numerator"},
    [ROLE_INPUT] = {"input",
                    {"inputs", "in", "x", "operand", "argument"},
                    {"a", "arg", "src", "src0", "din", "data_in", "in_data", "in_bits", "x_bits", "xs",
                     "first"}},
    [ROLE_OUTPUT] = {"output",
                     {"outputs", "out", "y", "result", "got", "actual"},
                     {"r", "res", "ret", "dst", "dest", "dout", "data_out", "out_data", "out_bits", "y_bits",
                      "ys", "results", "second", "rcp", "rsq", "rsqrt", "sqrt", "1/x", "1/sqrt(x)"}},
};

static const struct role_words two_operand_words[ROLE_COUNT] = {
    [ROLE_NUMERATOR] = {"numerator", {"numerators", "dividend", "a", "num"}, {"n", "src0", "lhs"}},
    [ROLE_INPUT] = {"divisor", {"divisors", "denominator", "x", "b", "den", "input"}, {"d", "src1", "rhs"}},
    [ROLE_OUTPUT] = {"output",
                     {"outputs", "quotient", "out", "y", "q", "result", "got", "actual"},
                     {"res", "ret", "dst", "dest", "dout", "results", "div"}},
};

static const struct role_words *words_of(enum role role, bool two_operands)
{
    return two_operands ? &two_operand_words[role] : &one_operand_words[role];
}

unsigned roles_of_row(bool two_operands)
{
    return (two_operands ? BIT(ROLE_NUMERATOR) : 0) | BIT(ROLE_INPUT) | BIT(ROLE_OUTPUT);
}

size_t roles_count(unsigned roles)
{
    return (roles & 1) + (roles >> 1 & 1) + (roles >> 2 & 1);
}

enum role roles_first(unsigned roles)
{
    return roles & BIT(ROLE_NUMERATOR) ? ROLE_NUMERATOR : roles & BIT(ROLE_INPUT) ? ROLE_INPUT : ROLE_OUTPUT;
}

const char *role_name(enum role role, bool two_operands)
{
    return words_of(role, two_operands)->name;
}

const char *roles_phrase(const struct wanted_columns *wanted)
{
    bool output = wanted->roles & BIT(ROLE_OUTPUT);
    if (wanted->roles & BIT(ROLE_NUMERATOR))
        return output ? "a numerator, a divisor and an output" : "a numerator and a divisor";
    return !(wanted->roles & BIT(ROLE_INPUT)) ? "an output" : output ? "an input and an output" : "an input";
}

const char *roles_example(const struct wanted_columns *wanted)
{
    size_t count = roles_count(wanted->roles);
    return count == 3 ? "1,2,3" : count == 2 ? "1,2" : "1";
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool equal_in_any_case(const char *a, const char *b)
{
    for (; *a && lower(*a) == lower(*b); a++)
        b++;
    return !*a && !*b;
}

bool roles_parse_columns(struct arena *arena, const char *list, struct wanted_columns *wanted,
                         struct error *error)
{
    wanted->interleaved = text_equal(list, "interleaved");
    if (wanted->interleaved)
        return true;
    const char **items = text_split(arena, list, ',');
    size_t count = 0;
    size_t numbered = 0;
    for (unsigned role = 0; role < ROLE_COUNT && items[count] && *items[count]; role++) {
        if (!(wanted->roles & BIT(role)))
            continue;
        const char *item = items[count];
        uint64_t number = 0;
        if (item[strspn(item, "-0123456789")])
            wanted->names[role] = item;
        else if (!text_to_count(item, MAX_COLUMN_NUMBER, &number) || !number)
            return FAIL_USAGE(error, "--columns counts from 1, and there is no column %s", item);
        wanted->numbers[role] = (size_t)number;
        numbered += number != 0;
        count++;
    }
    for (size_t i = 0; i + wanted->spans_files < count; i++)
        for (size_t j = 0; j < i; j++)
            if (equal_in_any_case(items[i], items[j]))
                return FAIL_USAGE(error, "--columns gives column %s twice", items[i]);
    if (items[count] || count != roles_count(wanted->roles) || (numbered && numbered != count))
        return FAIL_USAGE(
            error, "--columns takes the numbers or the names of %s, such as %s; or 'interleaved'; not '%s'",
            roles_phrase(wanted), roles_example(wanted), list);
    return true;
}

bool roles_are_numbered(const struct wanted_columns *wanted)
{
    return wanted->numbers[roles_first(wanted->roles)] != 0;
}

bool roles_are_named(const struct wanted_columns *wanted)
{
    return wanted->names[roles_first(wanted->roles)] != NULL;
}

enum name_match role_match(const struct wanted_columns *wanted, const char *name, enum role role)
{
    if (!*name)
        return MATCH_NONE;
    if (roles_are_named(wanted))
        return wanted->names[role] && equal_in_any_case(name, wanted->names[role]) ? MATCH_WHOLE : MATCH_NONE;
    const struct role_words *words = words_of(role, wanted->two_operands);
    char lowered[16] = {0};
    for (size_t i = 0; name[i] && i + 1 < sizeof lowered; i++)
        lowered[i] = (char)lower(name[i]);
    size_t length = strlen(words->name);
    if (strncmp(lowered, words->name, length) == 0 && strchr(" _([:", lowered[length]))
        return lowered[length] ? MATCH_FIRST_WORD : MATCH_WHOLE;
    if (names_find(words->synonyms, lowered) >= 0)
        return MATCH_SYNONYM;
    if (text_equal(lowered, "value") || text_equal(lowered, "values"))
        return MATCH_VAGUE;
    return names_find(words->labels, lowered) >= 0 ? MATCH_LABEL : MATCH_NONE;
}

enum role role_named(const struct wanted_columns *wanted, const char *name)
{
    unsigned role = roles_first(roles_of_row(wanted->two_operands));
    while (role < ROLE_COUNT && role_match(wanted, name, role) < MATCH_SYNONYM)
        role++;
    return role;
}
