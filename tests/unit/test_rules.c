/* The rules that no driver here can reach: float controls, _sat, the further contracts, and an instruction's
 * form. */
#include "support.h"

#include "contract/allowed.h"
#include "judge/registers.h"

#include <stdio.h>

#define SZINP BIT(CONTROL_SIGNED_ZERO_INF_NAN)
#define FTZ BIT(CONTROL_DENORM_FLUSH)
#define PRESERVE BIT(CONTROL_DENORM_PRESERVE)
#define NO_FAST_MATH BIT(CONTROL_NO_FAST_MATH)
#define OTHER_MODES (BIT(CONTROL_DENORM_PRESERVE) | BIT(CONTROL_ROUND_EVEN) | BIT(CONTROL_ROUND_ZERO))

static const struct {
    const char *contract;
    enum op op;
    unsigned controls;
    uint64_t input, output;
    enum status status;
    bool saturate;
} rows[] = {
    {"vulkan", OP_RCP, SZINP, 0x80000000, 0xff800000, STATUS_PASS},
    {"vulkan", OP_RCP, SZINP, 0x80000000, 0x7f800000, STATUS_FAIL},
    {"vulkan", OP_HRCP, SZINP, 0x7e00, 0x0000, STATUS_FAIL},
    {"vulkan", OP_RSQ, SZINP, 0x00000000, 0x00000000, STATUS_SKIP},
    {"vulkan", OP_RCP, OTHER_MODES, 0x00400000, 0x7f800000, STATUS_SKIP},
    {"vulkan", OP_RCP, OTHER_MODES, 0x40400000, 0x3eaaaaa9, STATUS_PASS},
    {"vulkan", OP_RCP, FTZ, 0x7f000000, 0x00400000, STATUS_FAIL},
    {"vulkan", OP_RCP, FTZ, 0x7e800000, 0x007fffff, STATUS_FAIL},
    {"vulkan", OP_RCP, FTZ, 0x7e800000, 0x80000000, STATUS_PASS},
    {"vulkan", OP_RCP, FTZ, 0x00400000, 0x7f000000, STATUS_SKIP},
    {"vulkan", OP_RCP, FTZ, 0x00000000, 0x00000001, STATUS_SKIP},
    {"vulkan", OP_RCP, FTZ, 0x7f800000, 0x00000001, STATUS_SKIP},
    {"vulkan", OP_RCP, FTZ, 0x7fc00000, 0x00000001, STATUS_SKIP},
    {"vulkan", OP_RSQ, FTZ, 0xc0800000, 0x00000001, STATUS_SKIP},
    {"vulkan", OP_RCP, SZINP, 0xff800000, 0x00000000, STATUS_SKIP},
    {"vulkan", OP_RCP, NO_FAST_MATH, 0xff800000, 0x80000000, STATUS_PASS},
    {"vulkan", OP_RCP, NO_FAST_MATH, 0xff800000, 0x00000000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x7fc00000, 0xffc00000, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x7fc00000, 0x00000000, STATUS_FAIL},
    {"d3d9:either", OP_RCP, 0, 0x00000000, 0x7f7fffff, STATUS_PASS},
    {"d3d9:either", OP_RCP, 0, 0x80000000, 0xff800000, STATUS_PASS},
    {"d3d9:either", OP_RCP, 0, 0x80000000, 0xff7fffff, STATUS_PASS},
    {"d3d9:either", OP_RCP, 0, 0x00000000, 0xff7fffff, STATUS_FAIL},
    {"d3d9:either", OP_RSQ, 0, 0x80000000, 0xff7fffff, STATUS_FAIL},
    {"vulkan", OP_SQRT, 0, 0x00200000, 0x1f800000, STATUS_PASS},
    {"vulkan", OP_SQRT, 0, 0x00200000, 0x1f800020, STATUS_FAIL},
    {"vulkan", OP_SQRT, 0, 0x00200000, 0x00000000, STATUS_PASS},
    {"vulkan", OP_SQRT, 0, 0x00200000, 0x7fc00000, STATUS_FAIL},
    {"vulkan", OP_SQRT, FTZ, 0x00200000, 0x00200000, STATUS_FAIL},
    {"vulkan", OP_SQRT, PRESERVE, 0x00200000, 0x1f800000, STATUS_PASS},
    {"vulkan", OP_SQRT, PRESERVE, 0x00200000, 0x00000000, STATUS_FAIL},
    {"vulkan", OP_HSQRT, 0, 0x0001, 0x0c00, STATUS_PASS},
    {"vulkan", OP_HSQRT, 0, 0x0001, 0x7e00, STATUS_FAIL},
    {"vulkan", OP_SQRT, 0, 0x80200000, 0x3f800000, STATUS_SKIP},
    {"vulkan", OP_SQRT, NO_FAST_MATH, 0x80200000, 0x80000000, STATUS_PASS},
    {"vulkan", OP_SQRT, NO_FAST_MATH, 0x80200000, 0x1f800000, STATUS_FAIL},
    {"vulkan", OP_DSQRT, 0, 0x0000000000000001, 0x7ff8000000000000, STATUS_SKIP},
    {"vulkan", OP_RSQ, PRESERVE, 0x00200000, 0x7fc00000, STATUS_SKIP},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x00200000, 0x5f800000, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x00200000, 0x7f800000, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x00200000, 0x7fc00000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x80000001, 0x3f800000, STATUS_FAIL},
    {"opencl", OP_HRCP, 0, 0x8001, 0xfbff, STATUS_PASS},
    {"opencl", OP_HRCP, 0, 0x8001, 0x7bff, STATUS_FAIL},
    {"opencl", OP_HRCP, 0, 0x0200, 0x7bff, STATUS_FAIL},
    {"opencl", OP_RCP, 0, 0x00000001, 0x7f7fffff, STATUS_FAIL},
    {"d3d9:either", OP_RSQ, 0, 0x80000000, 0xff800000, STATUS_FAIL},
    {"d3d11-double:either", OP_DRCP, 0, 0x0008000000000000, 0x7ff0000000000000, STATUS_PASS},
    {"d3d11-double:either", OP_DRCP, 0, 0x0008000000000000, 0x7fe0000000000000, STATUS_PASS},
    {"d3d11-double:either", OP_DRCP, 0, 0x0008000000000000, 0x7fefffffffffffff, STATUS_FAIL},
    {"d3d11-double:either", OP_DRCP, 0, 0x7fe0000000000000, 0x3ff0000000000000, STATUS_SKIP},
    {"vulkan", OP_RCP, FTZ, 0x40400000, 0x3f800000, STATUS_FAIL},
    {"vulkan", OP_DRCP, FTZ, 0x7fe0000000000000, 0x0008000000000000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x80000000, 0xff800000, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x80000000, 0x7f800000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x7f800000, 0x00000000, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x7f800000, 0x7fc00000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0xc0800000, 0xffc00001, STATUS_PASS},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0xc0800000, 0x3f000000, STATUS_FAIL},
    {"vulkan", OP_RSQ, NO_FAST_MATH, 0x80000001, 0xff800000, STATUS_PASS},
    {"vulkan", OP_HRCP, 0, 0x7400, 0x0402, STATUS_PASS},
    {"vulkan", OP_HRCP, 0, 0x7400, 0x0403, STATUS_FAIL},
    {"vulkan", OP_HRCP, 0, 0x7401, 0x0403, STATUS_SKIP},
    {"vulkan", OP_DRSQ, 0, 0x4010000000000000, 0x3fe0000020000000, STATUS_PASS},
    {"vulkan", OP_DRSQ, 0, 0x4010000000000000, 0x3fe0000020000001, STATUS_FAIL},
    {"ieee", OP_DRSQ, 0, 0x4000000000000000, 0x3fe6a09e667f3bcd, STATUS_PASS},
    {"ieee", OP_DRSQ, 0, 0x4000000000000000, 0x3fe6a09e667f3bcc, STATUS_FAIL},
    {"ieee", OP_RCP, 0, 0x00200000, 0x7f7fffff, STATUS_FAIL},
    {"ieee", OP_RCP, 0, 0x00200001, 0x7f800000, STATUS_FAIL},
    {"ieee", OP_HRCP, 0, 0x7800, 0x0200, STATUS_PASS},
    {"ieee", OP_HRCP, 0, 0x7800, 0x0000, STATUS_FAIL},
    {"wgsl", OP_RCP, 0, 0x00000000, 0x12345678, STATUS_SKIP},
    {"opencl", OP_RCP, 0, 0x00400000, 0xff800000, STATUS_PASS},
    {"opencl", OP_RCP, 0, 0x00000001, 0x7f800000, STATUS_PASS},
    {"opencl", OP_RCP, 0, 0x7f000000, 0x80000000, STATUS_PASS},
    {"opencl", OP_DRCP, 0, 0x7fe0000000000000, 0x0000000000000000, STATUS_FAIL},
    {"opencl", OP_DRCP, 0, 0x4008000000000000, 0x3fd5555555555556, STATUS_FAIL},
    {"d3d11", OP_RCP, 0, 0x7fc00000, 0x80000000, STATUS_PASS, true},
    {"d3d11", OP_RCP, 0, 0x7fc00000, 0x7fc00000, STATUS_FAIL, true},
    {"d3d11", OP_RCP, 0, 0x7fc00000, 0x3f800000, STATUS_FAIL, true},
    {"d3d11", OP_RCP, 0, 0x00000000, 0x3f800000, STATUS_PASS, true},
    {"d3d11", OP_RCP, 0, 0xc0000000, 0xbf000000, STATUS_FAIL, true},
    {"d3d11", OP_RCP, 0, 0x3f800000, 0x3f7ffff8, STATUS_PASS, true},
    {"d3d11", OP_RCP, 0, 0x3f800000, 0x3f800001, STATUS_FAIL, true},
};

static void rows_get_their_verdicts(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct arena arena = {0};
        struct rules rules = rules_for(&arena, rows[i].contract, rows[i].op, rows[i].controls);
        rules.params.saturate = rows[i].saturate;
        if (rules_judge(&rules, (struct pair){{rows[i].input}, rows[i].output}) != rows[i].status)
            fail_msg("row %zu, of %s, does not %s", i, rows[i].contract, status_names[rows[i].status]);
        arena_free(&arena);
    }
}

/* The first rule that the destination breaks, for the source (1, 2, -4, 8); or "". */
static const char *broken_rule(const char *instruction, bool picture, const uint32_t outputs[4])
{
    static const uint64_t source[] = {0x3f800000, 0x40000000, 0xc0800000, 0x41000000};
    static char rule[80];
    struct arena arena = {0};
    struct rules rules = rules_for(&arena, "d3d11", OP_RCP, 0);
    struct judge judge = {.op = OP_RCP, .rules = &rules, .verdict_count = 1};
    struct spec spec = {.op = OP_RCP, .instruction = instruction, .picture = picture};
    struct measurement *measurement = judge_measurement(&arena, &judge);
    registers_measure(&arena, &judge, &(struct registers){&spec, 4, source, outputs}, measurement);
    const struct verdict *verdict = measurement->verdicts;
    assert_int_equal(verdict->judged, 4);
    assert_true(snprintf(rule, sizeof rule, "%.14s", verdict->failed ? verdict->failures->rule : "") >= 0);
    arena_free(&arena);
    return rule;
}

static void a_wrong_form_fails(void **state)
{
    (void)state;
    const char *text = "rcp r0.xz, -r1_abs.z";
    const uint32_t y = ~0x40000000U;
    const uint32_t w = ~0x41000000U;
    const uint32_t right = 0xbe800000;
    assert_string_equal(broken_rule(text, false, (uint32_t[]){right, y, right, w}), "");
    assert_string_equal(broken_rule(text, false, (uint32_t[]){0xbf000000, y, 0xbf000000, w}),
                        "normal inputs:");
    assert_string_equal(broken_rule(text, false, (uint32_t[]){0x3e800000, y, 0x3e800000, w}),
                        "normal inputs:");
    assert_string_equal(broken_rule(text, false, (uint32_t[]){right, right, right, w}), "masked compone");
    assert_string_equal(broken_rule(text, false, (uint32_t[]){right, y, right + 1, w}), "a scalar resul");
    assert_string_equal(broken_rule(text, true, (uint32_t[]){~0U, ~0U, ~0U, ~0U}), "");
    assert_string_equal(broken_rule(text, true, (uint32_t[]){~0U, ~0U, ~0U, ~1U}), "the example's ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(rows_get_their_verdicts),
                                       cmocka_unit_test(a_wrong_form_fails)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
