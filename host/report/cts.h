/* Why a driver that passes Khronos's conformance suite, VK-GL-CTS, may still break a rule of Vulkan's. */
#pragma once

#include "result/result.h"

/* A sentence on a pair that fails in the case, or NULL where that suite would fail it too, or the contract is
 * not Vulkan's. */
const char *cts_note(const struct case_result *item, const struct contract *contract, struct pair pair);
