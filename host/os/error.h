/* A function that can fail returns false or NULL, and leaves the cause in the caller's `struct error`. */
#pragma once

#include "os/compiler.h"

#include <stdbool.h>

enum exit_code {
    EXIT_MET = 0,
    EXIT_NOT_MET = 1,
    EXIT_USAGE = 2,
    EXIT_UNFINISHED = 3,
    EXIT_NOTHING_JUDGED = 77,
};

struct error {
    enum exit_code code;
    char message[4096];
};

void error_format(struct error *error, enum exit_code code, const char *format, ...) OS_PRINTF(3, 4);
/* Puts "context: " before the message. */
void error_add_context(struct error *error, const char *format, ...) OS_PRINTF(2, 3);

/* These yield false, for `return FAIL_USAGE(error, ...)`. */
#define FAIL_USAGE(error, ...) (error_format(error, EXIT_USAGE, __VA_ARGS__), false)
#define FAIL_UNFINISHED(error, ...) (error_format(error, EXIT_UNFINISHED, __VA_ARGS__), false)
#define FAIL_IN(error, ...) (error_add_context(error, __VA_ARGS__), false)
