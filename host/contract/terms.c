#include "contract/terms.h"

const char *const feature_names[] = {"shaderFloat64",      "shaderFloat16", "storageBuffer16BitAccess",
                                     "shaderInt64",        "shaderInt16",   "geometryShader",
                                     "tessellationShader", "graphicsQueue", NULL};
const char *const control_names[] = {"SignedZeroInfNanPreserve",
                                     "DenormPreserve",
                                     "DenormFlushToZero",
                                     "RoundingModeRTE",
                                     "RoundingModeRTZ",
                                     "FPFastMathDefault",
                                     NULL};
const char *const control_tags[] = {"szinp", "denorm", "ftz", "rte", "rtz", "nofastmath", NULL};
const char *const status_names[] = {"skip", "pass", "fail", "error", NULL};
