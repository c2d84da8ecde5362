/* JSON text to a cJSON tree and back. */
#pragma once

#include "os/error.h"
#include "os/text.h"

#include <cjson/cJSON.h>

enum {
    JSON_MAX_BYTES = 64 << 20,
    JSON_MAX_DEPTH = 64,
    JSON_MAX_VALUES = 4 << 20, /* each takes about 100 bytes in the tree */
};

/* Takes any encoding that base/decode.h does. The caller deletes the tree. An error gives the line and
 * column. */
cJSON *json_parse(const char *bytes, size_t length, struct error *error);
/* An error names the file. */
cJSON *json_load(const char *path, struct error *error);
/* Adds the tree on one line, with no newline after it. */
void json_print(struct text *text, const cJSON *json);

/* Keeps a tree from leaking if memory runs out, until json_unhold. NULL counts as that. Both return the tree.
 */
cJSON *json_hold(cJSON *json);
cJSON *json_unhold(cJSON *json);
