#include "base/json_text.h"

#include "os/file.h"

#include <string.h>

cJSON *json_parse(const char *bytes, size_t length, struct error *error)
{
    const char *end = bytes;
    cJSON *json = cJSON_ParseWithLengthOpts(bytes, length, &end, false);
    while (json && end < bytes + length && *end && strchr(" \t\r\n", *end))
        end++;
    if (json && end == bytes + length)
        return json;
    cJSON_Delete(json);
    size_t line = 1;
    size_t column = 1;
    for (const char *c = bytes; c < end; c++) {
        line += *c == '\n';
        column = *c == '\n' ? 1 : column + 1;
    }
    error_format(error, EXIT_USAGE, "line %zu, column %zu: not valid JSON", line, column);
    return NULL;
}

cJSON *json_load(const char *path, struct error *error)
{
    struct text text = {0};
    cJSON *json = NULL;
    if (os_file_read(path, JSON_MAX_BYTES, &text, error)) {
        json = json_parse(text_string(&text), text.length, error);
        if (!json)
            error_add_context(error, "%s", path);
    }
    text_free(&text);
    return json;
}

void json_print(struct text *text, const cJSON *json)
{
    char *printed = memory_check(cJSON_PrintUnformatted(json));
    text_add(text, printed);
    cJSON_free(printed);
}
