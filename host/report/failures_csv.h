/* The file of --failures. Rows wait in a temporary file, until the result tells which of them count. */
#pragma once

#include "judge/failure_log.h"
#include "result/result.h"

#include <stdio.h>

struct failures_csv {
    const char *path; /* NULL where there is to be none */
    FILE *spool;
    uint64_t spooled;
    bool lost_rows;
};

bool failures_csv_open(struct failures_csv *csv, const char *path, struct error *error);
/* A failure_log's `take`. */
void failures_csv_take(void *context, const struct failure_row *rows, size_t count);
/* Writes the file, and adds a line about it to `note`. */
bool failures_csv_write(struct failures_csv *csv, const struct result *result, struct text *note,
                        struct error *error);
void failures_csv_close(struct failures_csv *csv);
