/* Keeps every command from writing over a file that it reads. Files are compared, and not their names. */
#pragma once

#include "cli/command.h"

/* For all that the options name. */
bool overwrite_check(const struct arguments *arguments, struct error *error);
/* For a path that a command derives from `option`. */
bool overwrite_check_path(const struct arguments *arguments, const char *option, const char *path,
                          struct error *error);
