/* The functions under test, each described once, in numeric/functions/; and the ops, a function in a format.
 */
#pragma once

#include "numeric/format.h"

/* A real result by magnitude: r = f * 2^scale, with f in (1/2, 1] and f^degree = n / m. */
struct exact {
    const struct format *format;
    unsigned degree;
    uint64_t n, m; /* in units of 2^-54, each from 1/4 to 4 */
    int scale;
};

enum {
    EXACT_POINT = 54,
};
#define EXACT_ONE ((uint64_t)1 << EXACT_POINT)

/* Which of the screens' kernels estimates its errors. */
enum estimate {
    ESTIMATE_RECIPROCAL,
    ESTIMATE_RECIPROCAL_ROOT,
};

struct function {
    const char *formula;                   /* for people */
    const char *glsl;                      /* with ${one} and ${x} */
    unsigned spirv_opcode, spirv_extended; /* the instruction that this must come to; GLSL.std.450's number */
    bool takes_negatives;                  /* its domain: then the result has the input's sign */
    int input_power;                       /* a result of 2^e comes from the input 2^(input_power * e) */
    /* IEEE 754's result for an input that has no real, nonzero one, and is no NaN. */
    uint64_t (*special)(const struct format *format, uint64_t input);
    /* The exact result, less its format, from the input's magnitude. */
    struct exact (*reduce)(struct unpacked x);
    enum estimate estimate;
};

extern const struct function function_reciprocal, function_reciprocal_root;

/* clang-format off */
#define OPS(X) \
    X(RCP, "rcp", function_reciprocal, BINARY32) \
    X(RSQ, "rsq", function_reciprocal_root, BINARY32) \
    X(DRCP, "drcp", function_reciprocal, BINARY64) \
    X(DRSQ, "drsq", function_reciprocal_root, BINARY64) \
    X(HRCP, "hrcp", function_reciprocal, BINARY16) \
    X(HRSQ, "hrsq", function_reciprocal_root, BINARY16)

enum op {
#define OP_ID(id, ...) OP_##id,
    OPS(OP_ID)
    OP_COUNT,
};
/* clang-format on */

extern const char *const op_names[];

const struct function *op_function(enum op op);
enum format_id op_format_id(enum op op);
const struct format *op_format(enum op op);
