/* The words that contracts and cases share. */
#pragma once

#include "base/names.h"

enum feature {
    FEATURE_FLOAT64,
    FEATURE_FLOAT16,
    FEATURE_STORAGE16,
    FEATURE_INT64,
    FEATURE_INT16,
    FEATURE_GEOMETRY,
    FEATURE_TESSELLATION,
    FEATURE_GRAPHICS,
};

/* As Vulkan names them. */
extern const char *const feature_names[];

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
