/* The machine, its clock and its terminal. */
#pragma once

#include "os/memory.h"

#include <stdbool.h>
#include <stdio.h>
#include <time.h>

/* Call first in main. It makes the arguments UTF-8, and a closed pipe or a file size limit a failed write.
 * From then on, flush what is written to standard error too. */
void os_start(int *argc, char ***argv);

/* Nothing here identifies a machine or its user. */
struct os_description {
    const char *system, *release, *architecture;
};

struct os_description os_describe(struct arena *arena);
/* The cores that this process may use. */
unsigned os_core_count(void);

/* Runs `work` with this thread alone in the C locale, whose decimal mark is a point. False if it can't. */
bool os_in_c_locale(void (*work)(void *context), void *context);

/* As gmtime, for any thread. */
bool os_utc(time_t seconds, struct tm *utc);
/* From an arbitrary start, and never set back. */
double os_seconds(void);
/* An interrupt may cut it short. */
void os_sleep(double seconds);

/* From now on Ctrl-C, or a request to terminate, only sets the flag below. */
void os_catch_interrupts(void);
bool os_interrupted(void);

/* In UTF-8, which getenv does not give on Windows. NULL where it is not set. */
const char *os_get_variable(struct arena *arena, const char *name);
/* For this process and its children. NULL unsets. */
bool os_set_variable(const char *name, const char *value);

/* Whether a person is reading, on a terminal that takes ANSI escapes. */
bool os_is_terminal(FILE *stream);
