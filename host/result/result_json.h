/* A result as JSON, and back. */
#pragma once

#include "result/result.h"

/* For printing. The caller deletes the tree. */
cJSON *result_to_json(const struct result *result);
/* Unknown fields are ignored, and a newer format is refused. On success every case has a spec that
 * spec_check accepts, and every verdict names a contract and reading that the result defines. */
bool result_from_json(struct arena *arena, const cJSON *json, struct result *result, struct error *error);

/* An error names the file. */
bool result_load(struct arena *arena, const char *path, struct result *result, struct error *error);
/* The bytes of the result's file. */
void result_print(struct text *text, const struct result *result);
/* Atomically; "-" is standard output. */
bool result_save(const char *path, const struct result *result, struct error *error);

/* The parts, for sending one at a time. */
extern const struct json_shape case_shape, behaviour_shape, advice_shape;
