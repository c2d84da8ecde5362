/* What keeps a result from speaking for a GPU and its driver as they come. */
#pragma once

#include "result/result.h"

/* A server's database holds these as bits, so new ones go last. */
enum label {
    LABEL_INCOMPLETE,
    LABEL_PARTIAL,
    LABEL_CUSTOM_LOWERING,
    LABEL_CUSTOM_CONTRACT,
    LABEL_OTHER_CONTRACT_TEXT,
    LABEL_SOFTWARE,
    LABEL_RECORDED,
    LABEL_LAYER,
    LABEL_DRIVER_VARIABLES,
    LABEL_D3D9,
    LABEL_D3D11,
    LABEL_TRANSLATED,
    LABEL_COUNT,
};

extern const char *const label_names[];
extern const char *const label_meanings[LABEL_COUNT];

/* Bits of enum label. */
unsigned labels_of(const struct result *result);
