/* Where a run's result and its checkpoints go. No earlier result is replaced until the new one is final. */
#pragma once

#include "cli/command.h"
#include "report/terminal/terminal.h"

struct destination {
    struct arena *arena;
    const char *path;       /* NULL until a name under results/ is taken */
    const char *checkpoint; /* NULL where there can be none, as on a pipe */
};

/* `path` is --json's, or NULL for a new file under results/. It refuses one that can't be written. */
bool destination_open(struct arena *arena, const char *path, struct destination *destination,
                      struct error *error);
bool destination_checkpoint(struct destination *destination, const struct result *result,
                            struct error *error);
/* Standard output, unless the result itself goes there. */
FILE *destination_report_stream(const struct destination *destination);
/* Writes the result, and shows the report with the result's path. The report is shown even if the write
 * fails. */
bool destination_finish(struct destination *destination, const struct result *result, struct page *report,
                        struct error *error);

/* The file that holds the latest state of the run that was writing to `path`. */
const char *destination_latest(struct arena *arena, const char *path);
