/* --label: the user's name for a result. */
#pragma once

#include "cli/command.h"

/* A row of the options of each command that makes a result. */
#define OPTION_LABEL                                                                                         \
    {                                                                                                        \
        "label", "TEXT", "a name for the result, such as a commit or a machine, for every report"            \
    }

/* `*label` stays as it is if the option was not given. */
bool label_read(const struct arguments *arguments, const char **label, struct error *error);
