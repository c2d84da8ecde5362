#include "bounds.h"
#include "claim.h"

#include "result/result_json.h"

#include <string.h>

/* A parsed value takes forty times the bytes of the shortest one, so they are counted first. */
static bool check_text(const struct text *bytes, struct error *error)
{
    const char *text = text_string(bytes);
    size_t depth = 0;
    size_t values = 0;
    bool quoted = false;
    bool escaped = false;
    for (size_t i = 0, length = 0; i < bytes->length; i += length) {
        char c = text[i];
        length = c ? text_utf8_length(text + i) : 0;
        if (!length)
            return FAIL_USAGE(error, "byte %zu: not valid JSON, which is UTF-8 text", i + 1);
        if (quoted) {
            quoted = escaped || c != '"';
            escaped = !escaped && c == '\\';
            continue;
        }
        quoted = c == '"';
        values += c == ',' || c == '[' || c == '{';
        depth += c == '[' || c == '{';
        depth -= depth && (c == ']' || c == '}');
        if (depth > MAX_JSON_DEPTH)
            return FAIL_USAGE(error, "the JSON is nested more than %d deep", MAX_JSON_DEPTH);
    }
    return values <= MAX_JSON_VALUES ||
           FAIL_USAGE(error, "the JSON has more than %d values", MAX_JSON_VALUES);
}

static bool check_lengths(const struct result *result, struct error *error)
{
    const struct device *device = &result->device;
    const struct setting texts[] = {{"device.name", device->name},
                                    {"device.driver_name", device->driver_name},
                                    {"device.driver_info", device->driver_info},
                                    {"device.driver_version", device->driver_version},
                                    {"tool.version", result->tool.version},
                                    {"started", result->started},
                                    {"label", result->label}};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        if (texts[i].value && strlen(texts[i].value) > MAX_NAME_BYTES)
            return FAIL_USAGE(error, "%s: at most %d bytes are allowed", texts[i].name, MAX_NAME_BYTES);
    size_t ranges = 0;
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract *contract = result->contracts[i].contract;
        if (strlen(contract->definition) > MAX_DEFINITION_BYTES)
            return FAIL_USAGE(error, "contracts[%zu].definition: at most %d bytes are allowed", i,
                              MAX_DEFINITION_BYTES);
        for (size_t j = 0; j < contract->rule_count; j++)
            ranges += contract->rules[j].input_count;
    }
    return ranges <= MAX_INPUT_RANGES ||
           FAIL_USAGE(error, "contracts: their rules may name at most %d ranges of inputs", MAX_INPUT_RANGES);
}

bool claim_read(struct arena *arena, const struct text *bytes, struct result *result, struct error *error)
{
    if (!check_text(bytes, error))
        return false;
    cJSON *json = json_parse(text_string(bytes), bytes->length, error);
    bool ok = json &&
              (cJSON_GetArraySize(cJSON_GetObjectItemCaseSensitive(json, "contracts")) <= MAX_CONTRACTS ||
               FAIL_USAGE(error, "contracts: at most %d are allowed", MAX_CONTRACTS)) &&
              result_from_json(arena, json, result, error) && check_lengths(result, error);
    cJSON_Delete(json);
    return ok;
}
