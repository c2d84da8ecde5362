/* What a supervisor and its worker say to each other: one request, then messages, each a line of JSON. */
#pragma once

#include "result/result_json.h"
#include "run/settings.h"

/* Lists the devices where `result` is NULL. Otherwise it runs the result's pending cases, and then what it
 * lacks of behaviours and advice. */
struct request {
    struct run_settings settings;
    unsigned device; /* its index in the worker's own list */
    const char *result;
};

extern const struct json_shape request_shape;

enum message_kind {
    MESSAGE_DEVICES,
    MESSAGE_ALIVE,
    MESSAGE_CASE, /* at its start, now and then as it runs, and at its end */
    MESSAGE_BEHAVIOUR,
    MESSAGE_ADVICE,
    MESSAGE_FAILED, /* this and the next are a worker's last */
    MESSAGE_DONE,
};

struct message {
    enum message_kind kind;
    struct device *devices;
    size_t device_count;
    unsigned index;
    uint64_t planned; /* the inputs that the case will have tested at its end */
    struct case_result *item;
    struct behaviour *behaviour;
    struct advice *advice;
    const char *cause;
};

extern const struct json_shape message_shape;

/* Where a worker's messages go. */
struct channel {
    bool (*send)(void *context, const char *line); /* false tells the worker to stop */
    void *context;
};

bool channel_send(const struct channel *channel, const struct message *message, struct error *error);

/* One line of JSON, and back. */
void message_print(struct text *line, const struct json_shape *shape, const void *object);
bool message_parse(struct arena *arena, const char *line, const struct json_shape *shape, void *object,
                   struct error *error);
