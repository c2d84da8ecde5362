/* The functions under test, each described once, in numeric/functions/; and the ops, a function in a format.
 */
#pragma once

#include "numeric/format.h"
#include "os/error.h"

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
    ESTIMATE_QUOTIENT,
    ESTIMATE_ROOT,
};

struct function {
    const char *formula;                   /* for people */
    const char *glsl;                      /* with ${one}, ${a} and ${x} */
    unsigned spirv_opcode, spirv_extended; /* the instruction that this must come to; GLSL.std.450's number */
    const char *aliases[2];                /* other names that people type for its binary32 op */
    bool takes_numerator;                  /* a second operand, which scales the result */
    bool takes_negatives;                  /* its domain: then the result has the sign of a product */
    int input_power;                       /* the input goes as the result to this power */
    bool has_two_steps;                    /* a bound may let it go through 1/x or 1/sqrt(x) */
    /* IEEE 754's result for operands that have no real, nonzero one, and are no NaN. */
    uint64_t (*special)(const struct format *format, uint64_t numerator, uint64_t input);
    /* The exact result, less its format, from the operands' magnitudes. */
    struct exact (*reduce)(struct unpacked a, struct unpacked x);
    enum estimate estimate;
};

extern const struct function function_reciprocal, function_reciprocal_root, function_quotient, function_root;

/* clang-format off */
#define OPS(X) \
    X(RCP, "rcp", function_reciprocal, BINARY32) \
    X(RSQ, "rsq", function_reciprocal_root, BINARY32) \
    X(DRCP, "drcp", function_reciprocal, BINARY64) \
    X(DRSQ, "drsq", function_reciprocal_root, BINARY64) \
    X(HRCP, "hrcp", function_reciprocal, BINARY16) \
    X(HRSQ, "hrsq", function_reciprocal_root, BINARY16) \
    X(DIV, "div", function_quotient, BINARY32) \
    X(SQRT, "sqrt", function_root, BINARY32) \
    X(DDIV, "ddiv", function_quotient, BINARY64) \
    X(DSQRT, "dsqrt", function_root, BINARY64) \
    X(HDIV, "hdiv", function_quotient, BINARY16) \
    X(HSQRT, "hsqrt", function_root, BINARY16)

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
/* By its name, or an alias. */
bool op_parse(const char *name, unsigned *op, struct error *error);

/* An op as a function of one input. A quotient's numerator is held still, and its divisor is the input. */
struct unary {
    enum op op;
    uint64_t numerator; /* 0 for an op that takes none */
};

static inline struct unary unary_of(enum op op, uint64_t numerator)
{
    return (struct unary){op, op_function(op)->takes_numerator ? numerator : 0};
}

/* The sign bit of a result. */
static inline uint64_t unary_sign(struct unary unary, uint64_t input)
{
    return (input ^ unary.numerator) & op_format(unary.op)->sign;
}

/* Whether a larger input has a larger result. */
static inline bool function_rises(const struct function *function)
{
    return function->input_power > 0;
}
