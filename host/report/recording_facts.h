/* What was read from a recording, as every report says it. */
#pragma once

#include "result/result.h"

struct recording_fact {
    const char *label, *text;
};

/* None for a result of a device, or of a release that kept no such record. */
size_t recording_facts(struct arena *arena, const struct result *result, struct recording_fact **facts);
