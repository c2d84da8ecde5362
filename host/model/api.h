/* The APIs through which a device can be tested, and the Direct3D profiles that we write bytecode for. */
#pragma once

#include "contract/catalog.h"

enum api {
    API_VULKAN,
    API_D3D9,
    API_D3D11,
};

/* As --api takes them, and for people. */
extern const char *const api_names[];
extern const char *const api_titles[];

/* Whether the contract is the API's own, so that a miss is the fault of its runtime or driver. */
bool api_is_bound_by(enum api api, const struct contract *contract);
/* As catalog_choose, for a run through this API. */
bool api_choose_contracts(struct arena *arena, enum api api, const struct catalog *catalog, const char *list,
                          struct choices *choices, struct error *error);

enum {
    MINOR_SOFTWARE = 0xff, /* the minor version of vs_2_sw and vs_3_sw */
};

struct shader_model {
    const char *name;
    enum api api;
    enum stage stage;
    unsigned major, minor; /* as its version token has them */
    unsigned ops;
    bool usual; /* it runs without being named */
};

/* An API's first gets the broad input set. Both lists end with a NULL name. */
extern const struct shader_model shader_models[];
extern const char *const shader_model_names[];

/* NULL for any other name, or none. */
const struct shader_model *shader_model_find(const char *name);
/* Its bit in a set of shader_model_names. */
unsigned shader_model_bit(const struct shader_model *model);
/* The API's profiles, as such a set. */
unsigned api_shader_models(enum api api);
