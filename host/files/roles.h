/* What the columns of a row mean, and the names that people give them. */
#pragma once

#include "base/names.h"

/* In the order of a row that names none. */
enum role {
    ROLE_NUMERATOR,
    ROLE_INPUT, /* the divisor, where there is a numerator */
    ROLE_OUTPUT,
    ROLE_COUNT,
};

/* The columns that a file is read for. */
struct wanted_columns {
    unsigned roles; /* as bits */
    bool two_operands;

    /* What --columns says: a name or a number, from 1, for each role; or that values take turns. */
    const char *names[ROLE_COUNT];
    size_t numbers[ROLE_COUNT];
    bool interleaved;
    bool spans_files; /* the operands and the output are in two, so they can share a number */
};

/* The roles of a whole row. */
unsigned roles_of_row(bool two_operands);
size_t roles_count(unsigned roles);
enum role roles_first(unsigned roles);
const char *role_name(enum role role, bool two_operands);
/* Such as "an input and an output". */
const char *roles_phrase(const struct wanted_columns *wanted);
/* A value for --columns, such as "1,2". */
const char *roles_example(const struct wanted_columns *wanted);

/* Takes the text of --columns, with an item for each of `wanted->roles`. */
bool roles_parse_columns(struct arena *arena, const char *list, struct wanted_columns *wanted,
                         struct error *error);
bool roles_are_numbered(const struct wanted_columns *wanted);
bool roles_are_named(const struct wanted_columns *wanted);

/* From worst to best. */
enum name_match {
    MATCH_NONE,
    MATCH_LABEL, /* "src", "r": only as the label of a value, since a title may hold such words */
    MATCH_VAGUE, /* "value" */
    MATCH_SYNONYM,
    MATCH_FIRST_WORD, /* "Input (hex)", "output_bits" */
    MATCH_WHOLE,
};

enum name_match role_match(const struct wanted_columns *wanted, const char *name, enum role role);
/* The role that `name` plainly stands for, among those of a whole row, or ROLE_COUNT. */
enum role role_named(const struct wanted_columns *wanted, const char *name);
