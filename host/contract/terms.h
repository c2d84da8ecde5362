/* The words that contracts and cases share. */
#pragma once

#include "base/names.h"

enum stage {
    STAGE_COMPUTE,
    STAGE_VERTEX,
    STAGE_HULL,
    STAGE_DOMAIN,
    STAGE_GEOMETRY,
    STAGE_PIXEL,
    STAGE_COUNT,
};

extern const char *const stage_names[];

/* Takes the Direct3D name or the Vulkan one. */
bool stage_parse(const char *name, unsigned *stage, struct error *error);

/* SPIR-V's floating-point execution modes. */
enum control {
    CONTROL_SIGNED_ZERO_INF_NAN,
    CONTROL_DENORM_PRESERVE,
    CONTROL_DENORM_FLUSH,
    CONTROL_ROUND_EVEN,
    CONTROL_ROUND_ZERO,
    CONTROL_NO_FAST_MATH, /* VK_KHR_shader_float_controls2, with every fast-math flag clear */
    CONTROL_COUNT,
};

/* As SPIR-V names them, and as they stand in the name of a case. */
extern const char *const control_names[];
extern const char *const control_tags[];

enum status {
    STATUS_SKIP,
    STATUS_PASS,
    STATUS_FAIL,
    STATUS_ERROR,
};

extern const char *const status_names[];
