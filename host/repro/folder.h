/* Writes a reproducer's files. Nothing that exists is ever replaced. */
#pragma once

#include "repro/writers.h"

/* Of the file with a user's own lowering, which the report's command names. */
#define FUNCTION_STEM "function"

/* Makes a new folder inside `parent`, named for the subject, and returns its path; NULL on failure. */
const char *folder_write(const struct reproducer *repro, const char *parent, struct error *error);
