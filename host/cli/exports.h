/* The files of run's --failures and --outputs, which fill as the run goes. */
#pragma once

#include "cli/command.h"
#include "report/failures_csv.h"
#include "run/message.h"
#include "run/settings.h"

struct exports {
    struct failures_csv failures;
    const char *outputs_path;
    const struct format *format;
    struct os_draft *outputs;
    uint64_t saved, planned;
    struct error error; /* of writing the outputs; no code for none */
};

/* Refuses what they can't go with, and has the settings ask for them. */
bool exports_check(const struct arguments *arguments, struct run_settings *settings, struct error *error);
/* For a planned result. Whatever the outcome, close them. */
bool exports_open(const struct arguments *arguments, const struct result *result, struct exports *exports,
                  struct error *error);
/* A watcher's `save`. */
void exports_save(void *context, const struct message *message);
/* Adds a line about each file to `note`. */
bool exports_finish(struct exports *exports, const struct result *result, struct text *note,
                    struct error *error);
void exports_close(struct exports *exports);
