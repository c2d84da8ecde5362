/* A result as JSON, and back. */
#pragma once

#include "result/result.h"

/* For printing. The caller deletes the tree. */
cJSON *result_to_json(const struct result *result);
/* Unknown fields are ignored, and a newer format is refused. On success every case has a spec that
 * spec_check accepts, and every verdict names a contract and reading that the result defines. */
bool result_from_json(struct arena *arena, const cJSON *json, struct result *result, struct error *error);

/* The file may be compressed with gzip. An error names it. */
bool result_load(struct arena *arena, const char *path, struct result *result, struct error *error);
/* The same, and it leaves the file's JSON in `bytes`, for the caller to free. */
bool result_load_bytes(struct arena *arena, const char *path, struct result *result, struct text *bytes,
                       struct error *error);
/* The bytes of the result's file. */
void result_print(struct text *text, const struct result *result);
/* Atomically, and compressed where the name ends in .gz; "-" is standard output. */
bool result_save(const char *path, const struct result *result, struct error *error);

/* The parts, for sending one at a time. */
extern const struct json_shape case_shape, behaviour_shape, advice_shape;
