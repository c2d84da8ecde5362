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
/* Writes the final result, and sets its path where it is then in a file. */
bool destination_save(struct destination *destination, struct result *result, struct error *error);
/* Shows the report, and that path. */
bool destination_show(const struct destination *destination, const struct result *result, struct page *report,
                      struct error *error);

/* The file that holds the latest state of the run that was writing to `path`. */
const char *destination_latest(struct arena *arena, const char *path);
/* Where the checkpoints go while an earlier result is at `path`. */
const char *destination_side_file(struct arena *arena, const char *path);
