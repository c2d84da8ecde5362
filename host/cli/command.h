/* A command is a file cli/command_NAME.c that defines `const struct command command_NAME`. The build lists
 * them. */
#pragma once

#include "os/error.h"
#include "report/terminal/page.h"

#include <stdio.h>

struct option {
    const char *name;  /* without its dashes */
    const char *value; /* what it takes, such as "FILE", or NULL for a switch */
    const char *help;
};

/* Starts a group of options in a command's help. */
#define OPTION_HEADING(title)                                                                                \
    {                                                                                                        \
        "", NULL, title                                                                                      \
    }

enum {
    COMMAND_MAX_GROUPS = 5,
};

struct arguments {
    struct arena *arena; /* lasts as long as the command */
    struct given_option *given;
    size_t given_count;
    const char **operands;
    size_t operand_count;
};

struct command {
    const char *name;
    const char *operands; /* for the usage line, or NULL where it takes none */
    const char *summary;
    const struct option *options[COMMAND_MAX_GROUPS]; /* each group ends with a NULL name */
    const char *examples;
    /* On failure it returns false with an error; otherwise it may set the exit code, which starts as 0. */
    bool (*run)(const struct arguments *arguments, enum exit_code *code, struct error *error);
};

/* With a NULL after the last. */
extern const struct command *const commands[];

bool arguments_parse(const struct command *command, char **words, struct arguments *arguments,
                     struct error *error);
/* The option's value, "" for a switch, or NULL if it was not given. A repeated LIST adds up; else the last
 * counts. */
const char *arguments_get(const struct arguments *arguments, const char *name);
/* A whole number within limits. `*count` stays as it is if the option was not given. */
bool arguments_count(const struct arguments *arguments, const char *name, uint64_t least, uint64_t most,
                     uint64_t *count, struct error *error);

/* An empty page, in colour if the stream is a terminal and NO_COLOR is not set. */
struct page cli_page(struct arena *arena, FILE *stream);
/* Writes the page and empties it. */
bool cli_show(struct page *page, FILE *stream, struct error *error);
/* "rcpcheck: MESSAGE" on standard error. */
void cli_warn(const char *message);
