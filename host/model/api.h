/* The APIs through which a device can be tested. All that sets one apart, outside its back end, is in its
 * row. */
#pragma once

#include "contract/catalog.h"

enum api {
    API_VULKAN,
    API_D3D9,
    API_D3D11,
    API_COUNT,
};

struct api_row {
    const char *title;
    const char *version_label; /* before a device's api_version */
    const char *contracts;     /* judged where --contract is not given; NULL for all */
    const char *own[3]; /* the contracts that bind it, so that a miss is its runtime's or driver's fault */
    /* Its shaders are GLSL, which a user, a guard or a translation can change. Otherwise they are the real
     * instructions, as bytecode of its profiles. */
    bool takes_glsl;
    bool loses_values;     /* some may be changed between the buffer and the instruction, or after it */
    bool has_runtimes;     /* several implementations answer to it, and none says what kind of GPU is below */
    bool has_manifests;    /* a loader starts its drivers, and can be told to start only one */
    const char *transport; /* for a bug report on bytecode: how operands and results travel */
};

extern const struct api_row apis[API_COUNT];
/* As --api takes them. */
extern const char *const api_names[];

bool api_is_bound_by(enum api api, const struct contract *contract);
/* Whether a run through some API judges it by default, as that API's own or its forerunner's. */
bool api_has_contract(const struct contract *contract);
/* As catalog_choose, for a run through this API. */
bool api_choose_contracts(struct arena *arena, enum api api, const struct catalog *catalog, const char *list,
                          struct choices *choices, struct error *error);
