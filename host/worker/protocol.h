/* What a supervisor and its worker say to each other: one request, then messages, each a line of JSON. */
#pragma once

#include "result/result_json.h"
#include "run/message.h"
#include "run/settings.h"

/* Lists the devices where `result` is NULL. Otherwise it runs the result's pending cases, and then what it
 * lacks of behaviours and advice. */
struct request {
    struct run_settings settings;
    unsigned device; /* its index in the worker's own list */
    const char *result;
};

extern const struct json_shape request_shape, message_shape;

/* One line of JSON, and back. */
void message_print(struct text *line, const struct json_shape *shape, const void *object);
bool message_parse(struct arena *arena, const char *line, const struct json_shape *shape, void *object,
                   struct error *error);
