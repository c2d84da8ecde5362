#include "entry.h"

#include "bounds.h"
#include "report/explain.h"
#include "report/labels.h"

#include <time.h>

static const struct json_field contract_fields[] = {
    JSON_FIELD(struct entry_contract, "name", name, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_FIELD(struct entry_contract, "status", status, JSON_ENUM, JSON_REQUIRED, status_names),
    JSON_FIELD(struct entry_contract, "reading", reading, JSON_TEXT, 0, NULL),
    JSON_FIELD(struct entry_contract, "custom", custom, JSON_BOOL, JSON_REQUIRED, NULL),
    {0},
};
static const struct json_shape contract_shape = {contract_fields, NULL};

static const struct json_field op_fields[] = {
    JSON_FIELD(struct entry_op, "op", op, JSON_ENUM, JSON_REQUIRED, op_names),
    JSON_FIELD(struct entry_op, "inputs", inputs, JSON_TEXT, JSON_REQUIRED, NULL),
    JSON_FIELD(struct entry_op, "max_ulp", max_ulp, JSON_NUMBER, JSON_REQUIRED, NULL),
    JSON_FIELD(struct entry_op, "zeros", zeros, JSON_COUNT, JSON_OMIT_EMPTY, NULL),
    JSON_FIELD(struct entry_op, "max_ulp_without_zeros", max_ulp_without_zeros, JSON_NUMBER, JSON_OMIT_EMPTY,
               NULL),
    JSON_FIELD(struct entry_op, "fingerprint", fingerprint, JSON_DIGEST, JSON_REQUIRED, NULL),
    {0},
};
static const struct json_shape op_shape = {op_fields, NULL};

#define ENTRY(member, type, flags, detail) JSON_FIELD(struct entry, #member, member, type, flags, detail)
static const struct json_field entry_fields[] = {
    ENTRY(id, JSON_TEXT, JSON_OMIT_EMPTY, NULL),
    ENTRY(url, JSON_TEXT, JSON_OMIT_EMPTY, NULL),
    ENTRY(received, JSON_TEXT, JSON_REQUIRED, NULL),
    ENTRY(started, JSON_TEXT, 0, NULL),
    ENTRY(tool_version, JSON_TEXT, JSON_REQUIRED, NULL),
    ENTRY(device, JSON_TEXT, JSON_REQUIRED, NULL),
    ENTRY(type, JSON_ENUM, JSON_REQUIRED, device_type_names),
    ENTRY(vendor_id, JSON_UNSIGNED, JSON_REQUIRED, NULL),
    ENTRY(device_id, JSON_UNSIGNED, JSON_REQUIRED, NULL),
    ENTRY(driver, JSON_TEXT, JSON_REQUIRED, NULL),
    ENTRY(driver_name, JSON_TEXT, 0, NULL),
    ENTRY(driver_version, JSON_TEXT, 0, NULL),
    ENTRY(driver_version_raw, JSON_UNSIGNED, JSON_REQUIRED, NULL),
    ENTRY(labels, JSON_SET, JSON_REQUIRED, label_names),
    JSON_LIST(struct entry, "contracts", contracts, contract_count, JSON_OBJECT, 0, &contract_shape),
    JSON_LIST(struct entry, "ops", ops, op_count, JSON_OBJECT, 0, &op_shape),
    {0},
};
const struct json_shape entry_shape = {entry_fields, NULL};

static const char *now_text(struct arena *arena)
{
    char text[32];
    struct tm utc;
    time_t now = time(NULL);
    bool known = gmtime_r(&now, &utc) && strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", &utc);
    return known ? arena_text(arena, text) : "";
}

static void add_op(struct arena *arena, const struct result *result, enum op op, struct entry *entry)
{
    struct spec plain = spec_plain(op, STAGE_COMPUTE);
    const struct case_result *item = result_find_case(result, spec_name(arena, &plain));
    if (!item || item->state != CASE_DONE || !item->measurement.statistics.measured ||
        !spec_is_bare(&item->spec))
        return;
    const char *set = explain_inputs(arena, result);
    const char *inputs =
        arena_printf(arena, "%s values (%.*s), seed %.0f", explain_count(arena, item->measurement.tested),
                     (int)text_utf8_prefix(set, MAX_NAME_BYTES), set, (double)result->options.seed);
    const struct measurement *all = &item->measurement;
    const struct measurement *others = measurement_without_zeros(all);
    *ARENA_APPEND(arena, entry->ops, entry->op_count) =
        (struct entry_op){op,
                          inputs,
                          all->max_ulp,
                          all->fingerprint,
                          all->statistics.measured - others->statistics.measured,
                          others == all ? 0 : others->max_ulp};
}

struct entry entry_of(struct arena *arena, const struct result *result)
{
    const struct device *device = &result->device;
    struct entry entry = {
        .received = now_text(arena),
        .started = result->started,
        .tool_version = result->tool.version,
        .device = device->name,
        .driver = device_driver_text(arena, device),
        /* Direct3D has no raw version, so its name must tell runtimes and versions apart. */
        .driver_name =
            apis[device->api].has_runtimes ? device_driver_text(arena, device) : device->driver_name,
        .driver_version = device->driver_version,
        .type = device->type,
        .vendor_id = device->vendor_id,
        .device_id = device->device_id,
        .driver_version_raw = device->driver_version_raw,
        .labels = labels_of(result)};
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i];
        *ARENA_APPEND(arena, entry.contracts, entry.contract_count) =
            (struct entry_contract){contract->name, contract->reading, contract->status, contract->custom};
    }
    for (unsigned op = 0; op < OP_COUNT; op++)
        add_op(arena, result, op, &entry);
    return entry;
}

const struct entry_op *entry_find_op(const struct entry *entry, enum op op)
{
    for (size_t i = 0; i < entry->op_count; i++)
        if (entry->ops[i].op == op)
            return &entry->ops[i];
    return NULL;
}
