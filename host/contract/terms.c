#include "contract/terms.h"

const char *const stage_names[] = {"compute", "vertex", "hull", "domain", "geometry", "pixel", NULL};
const char *const control_names[] = {"SignedZeroInfNanPreserve",
                                     "DenormPreserve",
                                     "DenormFlushToZero",
                                     "RoundingModeRTE",
                                     "RoundingModeRTZ",
                                     "FPFastMathDefault",
                                     NULL};
const char *const control_tags[] = {"szinp", "denorm", "ftz", "rte", "rtz", "nofastmath", NULL};
const char *const status_names[] = {"skip", "pass", "fail", "error", NULL};

static const struct {
    const char *name;
    enum stage stage;
} vulkan_names[] = {
    {"fragment", STAGE_PIXEL},
    {"frag", STAGE_PIXEL},
    {"vert", STAGE_VERTEX},
    {"geom", STAGE_GEOMETRY},
    {"comp", STAGE_COMPUTE},
    {"tesc", STAGE_HULL},
    {"tess-control", STAGE_HULL},
    {"tess-ctrl", STAGE_HULL},
    {"tessellation-control", STAGE_HULL},
    {"tese", STAGE_DOMAIN},
    {"tess-eval", STAGE_DOMAIN},
    {"tess-evaluation", STAGE_DOMAIN},
    {"tessellation-evaluation", STAGE_DOMAIN},
};

bool stage_parse(const char *name, unsigned *stage, struct error *error)
{
    struct arena arena = {0};
    const char *dashed = text_replace(&arena, name, "_", "-");
    size_t i = 0;
    while (i < COUNT_OF(vulkan_names) && !text_equal(vulkan_names[i].name, dashed))
        i++;
    arena_free(&arena);
    if (i == COUNT_OF(vulkan_names))
        return names_parse(stage_names, "stage", name, stage, error);
    *stage = vulkan_names[i].stage;
    return true;
}
