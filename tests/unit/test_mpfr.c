/* Verdicts and errors agree with MPFR, at and around the bounds of every kind of rule, through the exact path
 * and through the filters, whatever the host's rounding mode and flush flags. */
#include "bounds.h"
#include "support.h"

#include "contract/allowed.h"
#include "judge/judge.h"

#include <inttypes.h>
#include <math.h>
#include <mpfr.h>

enum {
    PRECISION = 384, /* the cosine of the smallest float is 2^-299 from 1 */
    SPAN = 1000,
    ROUNDS = 3 * INPUTS_KINDS,
};

/* What MPFR makes of one pair. It shares no arithmetic with the code under test. */
struct oracle {
    const struct format *format;
    const struct function *function;
    mpfr_t a, x, y, r, low, high, work, step; /* magnitudes */
    bool negative, wrong_sign;                /* the result; the output */
    double input;
    enum op op;
    uint64_t operand; /* with the op, whose result r is, if it is transcendental */
    size_t crossings; /* outputs of the wrong sign that a bound allowed */
};

/* log2 of the gap in `unit` that r lies in, or of the lower gap where r is a power of two. */
static long binade_of(const mpfr_t value)
{
    if (mpfr_zero_p(value))
        return -2000;
    long binade = mpfr_get_exp(value) - 1;
    return binade - (mpfr_cmp_ui_2exp(value, 1, binade) == 0);
}

static long ulp_exponent_at(const mpfr_t value, const struct format *unit)
{
    long binade = binade_of(value);
    binade = binade < 1 - unit->max_exponent ? 1 - unit->max_exponent : binade;
    return (binade > unit->max_exponent ? unit->max_exponent : binade) - (long)unit->fraction_bits;
}

static long ulp_exponent(const struct oracle *oracle, const struct format *unit)
{
    return ulp_exponent_at(oracle->r, unit);
}

static void set_transcendental(struct oracle *oracle)
{
    const struct function *function = oracle->function;
    /* MPFR's exponents end too, and long before that nothing changes. */
    bool far = function == &function_exponential && fabs(oracle->input) > 4000;
    mpfr_set_d(oracle->x, far ? copysign(4000.5, oracle->input) : oracle->input, MPFR_RNDN);
    (function == &function_exponential ? mpfr_exp2
     : function == &function_logarithm ? mpfr_log2
     : function == &function_sine      ? mpfr_sin
                                       : mpfr_cos)(oracle->r, oracle->x, MPFR_RNDN);
    oracle->negative = mpfr_signbit(oracle->r);
    mpfr_abs(oracle->r, oracle->r, MPFR_RNDN);
    mpfr_set(oracle->a, oracle->r, MPFR_RNDN);
    mpfr_set_ui(oracle->x, 1, MPFR_RNDN);
}

/* r is a / x, with a root already taken in one of them. */
static void set_pair(struct oracle *oracle, enum op op, struct pair pair)
{
    const struct format *format = oracle->format = op_format(op);
    const struct function *function = oracle->function = op_function(op);
    oracle->input = value_to_double(format, pair.operands[ARG_X]);
    mpfr_set_d(oracle->y, fabs(value_to_double(format, pair.output)), MPFR_RNDN);
    if (!function->transcendental)
        oracle->negative = (pair.operands[ARG_X] ^ pair.operands[ARG_A]) & format->sign;
    else if (oracle->op != op || oracle->operand != pair.operands[ARG_X])
        set_transcendental(oracle);
    oracle->op = op;
    oracle->operand = pair.operands[ARG_X];
    oracle->wrong_sign = oracle->negative != ((pair.output & format->sign) != 0);
    if (function->transcendental)
        return;
    mpfr_set_d(oracle->a, function->arity > 1 ? fabs(value_to_double(format, pair.operands[ARG_A])) : 1,
               MPFR_RNDN);
    mpfr_set_d(oracle->x, fabs(oracle->input), MPFR_RNDN);
    if (!function->takes_negatives)
        mpfr_sqrt(oracle->x, oracle->x, MPFR_RNDN);
    if (function == &function_root)
        mpfr_swap(oracle->a, oracle->x);
    mpfr_div(oracle->r, oracle->a, oracle->x, MPFR_RNDN);
}

/* The first step's interval is carried through the second, whose ULP is that at the far end. The larger side
 * then counts for both. */
static void set_inherited_error(struct oracle *oracle, const struct bound *bound)
{
    bool root = oracle->function == &function_root;
    mpfr_ui_div(oracle->step, 1, root ? oracle->a : oracle->x, MPFR_RNDN);
    mpfr_set_ui_2exp(oracle->work, bound->first_step,
                     (root ? binade_of(oracle->step) : mpfr_get_exp(oracle->step) - 1) -
                         (long)bound->unit->fraction_bits,
                     MPFR_RNDN);
    if (root) {
        mpfr_sub(oracle->step, oracle->step, oracle->work, MPFR_RNDN);
        mpfr_ui_div(oracle->step, 1, oracle->step, MPFR_RNDN);
        mpfr_sub(oracle->work, oracle->step, oracle->r, MPFR_RNDN);
    } else {
        mpfr_mul(oracle->work, oracle->work, oracle->a, MPFR_RNDN);
        mpfr_add(oracle->step, oracle->r, oracle->work, MPFR_RNDN);
    }
    long ulp = ulp_exponent_at(oracle->step, bound->unit);
    mpfr_set_d(oracle->step, bound->amount, MPFR_RNDN);
    mpfr_mul_2si(oracle->step, oracle->step, ulp, MPFR_RNDN);
    mpfr_add(oracle->work, oracle->work, oracle->step, MPFR_RNDN);
}

/* Rounds r to the format's precision, with no limit above. */
static void round_result(struct oracle *oracle, mpfr_t to, mpfr_rnd_t direction)
{
    long ulp = ulp_exponent(oracle, oracle->format);
    mpfr_mul_2si(to, oracle->r, -ulp, MPFR_RNDN);
    mpfr_rint(to, to, direction);
    mpfr_mul_2si(to, to, ulp, MPFR_RNDN);
}

/* An end that is a value of the format comes out exactly, as each is one rounding from exact terms. */
static void set_interval(struct oracle *oracle, const struct bound *bound)
{
    if (bound->kind == BOUND_FAITHFUL || bound_is_directed(bound)) {
        round_result(oracle, oracle->low, MPFR_RNDD);
        round_result(oracle, oracle->high, MPFR_RNDU);
        return;
    }
    mpfr_set_d(oracle->work, bound->amount, MPFR_RNDN);
    if (bound->kind == BOUND_RELATIVE) {
        mpfr_ui_sub(oracle->low, 1, oracle->work, MPFR_RNDN);
        mpfr_add_ui(oracle->high, oracle->work, 1, MPFR_RNDN);
        mpfr_mul(oracle->low, oracle->low, oracle->a, MPFR_RNDN);
        mpfr_mul(oracle->high, oracle->high, oracle->a, MPFR_RNDN);
        mpfr_div(oracle->low, oracle->low, oracle->x, MPFR_RNDN);
        mpfr_div(oracle->high, oracle->high, oracle->x, MPFR_RNDN);
        return;
    }
    if (bound->per_input != 0) {
        mpfr_set_d(oracle->step, fabs(oracle->input), MPFR_RNDN);
        mpfr_mul_d(oracle->step, oracle->step, bound->per_input, MPFR_RNDN);
        mpfr_add(oracle->work, oracle->work, oracle->step, MPFR_RNDN);
    }
    if (bound->kind == BOUND_TWO_STEPS)
        set_inherited_error(oracle, bound);
    else if (bound->kind != BOUND_ABSOLUTE)
        mpfr_mul_2si(oracle->work, oracle->work,
                     bound_is_in_ulps(bound) ? ulp_exponent(oracle, bound->unit) : binade_of(oracle->r) + 1,
                     MPFR_RNDN);
    /* Rounded so that an end which has lost a far smaller term still has each value on its true side. */
    mpfr_sub(oracle->low, oracle->r, oracle->work, bound->strict ? MPFR_RNDD : MPFR_RNDU);
    mpfr_add(oracle->high, oracle->r, oracle->work, bound->strict ? MPFR_RNDU : MPFR_RNDD);
}

/* On the signed result, so that MPFR itself says which way each rounding goes. */
static bool is_rounded_as_directed(struct oracle *oracle, enum bound_kind kind, bool negative)
{
    const struct format *format = oracle->format;
    mpfr_rnd_t direction = kind == BOUND_UPWARD ? MPFR_RNDU : kind == BOUND_DOWNWARD ? MPFR_RNDD : MPFR_RNDZ;
    mpfr_setsign(oracle->work, oracle->r, negative, MPFR_RNDN);
    long ulp = ulp_exponent(oracle, format);
    mpfr_mul_2si(oracle->work, oracle->work, -ulp, MPFR_RNDN);
    mpfr_rint(oracle->work, oracle->work, direction);
    mpfr_mul_2si(oracle->work, oracle->work, ulp, MPFR_RNDN);
    mpfr_abs(oracle->work, oracle->work, MPFR_RNDN);
    double largest = value_to_double(format, format->infinity - 1);
    if (mpfr_cmp_d(oracle->work, largest) <= 0)
        return mpfr_equal_p(oracle->work, oracle->y);
    return direction == (negative ? MPFR_RNDD : MPFR_RNDU) ? mpfr_inf_p(oracle->y)
                                                           : mpfr_cmp_d(oracle->y, largest) == 0;
}

static bool allows(struct oracle *oracle, const struct clause *clause, uint64_t sign, uint64_t output)
{
    const struct format *format = oracle->format;
    if (clause->rule->denormal_output_fails && value_is_denormal(format, output))
        return false;
    for (size_t i = 0; i < clause->output_count; i++)
        if (output == (clause->outputs[i].value | (clause->outputs[i].takes_result_sign ? sign : 0)))
            return true;
    set_interval(oracle, &clause->bound);
    const struct bound *bound = &clause->bound;
    if (mpfr_zero_p(oracle->y) && clause->rule->flush &&
        (!oracle->wrong_sign || clause->rule->flush == FLUSH_TO_ANY_ZERO) &&
        mpfr_cmp_ui_2exp(oracle->low, 1, 1 - bound->unit->max_exponent) < 0)
        return true;
    if (bound_is_directed(bound))
        return !mpfr_nan_p(oracle->y) && !oracle->wrong_sign &&
               is_rounded_as_directed(oracle, bound->kind, sign != 0);
    bool rounds = bound->kind == BOUND_FAITHFUL ||
                  (bound->amount <= 0.5 && bound->kind != BOUND_TWO_STEPS && bound->per_input == 0 &&
                   bound_is_in_ulps(bound) && bound->unit == format);
    if (mpfr_nan_p(oracle->y) ||
        (oracle->wrong_sign &&
         (rounds || (mpfr_zero_p(oracle->y) && clause->rule->flush == FLUSH_TO_SIGNED_ZERO))))
        return false;
    if (oracle->wrong_sign) {
        mpfr_neg(oracle->work, oracle->low, MPFR_RNDN);
        return mpfr_sgn(oracle->work) > 0 && mpfr_cmp(oracle->y, oracle->work) < !bound->strict;
    }
    if (mpfr_inf_p(oracle->y))
        return mpfr_cmp_d(rounds ? oracle->r : oracle->high, value_to_double(format, format->infinity - 1)) >
               0;
    if (bound->kind == BOUND_NEAREST) {
        round_result(oracle, oracle->low, MPFR_RNDN);
        return mpfr_equal_p(oracle->low, oracle->y);
    }
    return mpfr_cmp(oracle->low, oracle->y) < !bound->strict &&
           mpfr_cmp(oracle->y, oracle->high) < !bound->strict;
}

static double error_ulp(struct oracle *oracle)
{
    mpfr_setsign(oracle->work, oracle->y, oracle->wrong_sign, MPFR_RNDN);
    mpfr_sub(oracle->work, oracle->work, oracle->r, MPFR_RNDN);
    mpfr_mul_2si(oracle->work, oracle->work, -ulp_exponent(oracle, oracle->format), MPFR_RNDN);
    return mpfr_get_d(oracle->work, MPFR_RNDN);
}

/* The pairs to which MPFR gave one verdict, and the figures that they must get. */
struct heap {
    size_t count;
    void *inputs, *outputs;
    double max_ulp;
    uint64_t misrounded, numerator;
};

static bool is_close(double value, double expected, double share)
{
    return fabs(expected) > 1e290 ? fabs(value) > 1e280
                                  : fabs(value - expected) <= fabs(expected) * share + 1e-290;
}

static void check_pair(struct oracle *oracle, const struct rules *rules, unsigned mode, struct pair pair,
                       struct heap heaps[2])
{
    enum op op = rules->params.op;
    const struct format *format = op_format(op);
    const struct clause *clause = rules_find(rules, pair, NULL);
    struct pair seen = rules_view(rules, pair);
    uint64_t operand = seen.operands[ARG_X];
    uint64_t numerator = pair.operands[ARG_A];
    assert_int_equal(clause != NULL, reference_exists(op, seen) && value_magnitude(format, operand));
    if (!clause)
        return;
    set_pair(oracle, op, seen);
    bool passes = allows(oracle, clause, oracle->negative ? format->sign : 0, pair.output);
    bool finite = value_is_finite(format, pair.output);
    oracle->crossings += passes && oracle->wrong_sign && !mpfr_zero_p(oracle->y) && !clause->output_count;
    host_mode_set(mode);
    bool passed = clause_allows(rules, clause, pair);
    struct allowed allowed =
        pair.operands[ARG_X] % 8 ? (struct allowed){0} : clause_allowed(rules, clause, pair);
    assert_true(pair.operands[ARG_X] % 8 || allowed_contains(format, &allowed, pair.output) == passed);
    double error = reference_error(op, seen).ulp;
    host_mode_set(0);
    if (passed != passes || (finite && !is_close(error, error_ulp(oracle), 0x1p-48)))
        fail_msg("%s(%#" PRIx64 ", %#" PRIx64 ") = %#" PRIx64 ": passed %d, with an error of %a",
                 op_names[op], numerator, pair.operands[ARG_X], pair.output, passed, error);

    struct heap *heap = &heaps[passes];
    values_set(format, heap->inputs, heap->count, pair.operands[ARG_X]);
    values_set(format, heap->outputs, heap->count++, pair.output);
    if (!reference_exists(op, pair))
        return;
    set_pair(oracle, op, pair);
    bool normal = !value_is_denormal(format, operand) && !value_is_denormal(format, numerator) &&
                  mpfr_cmp_ui_2exp(oracle->r, 1, format->max_exponent + 1) < 0 &&
                  mpfr_cmp_ui_2exp(oracle->r, 1, 1 - format->max_exponent) >= 0;
    assert_int_equal(reference_is_normal(op, pair), normal);
    if (normal) {
        round_result(oracle, oracle->low, MPFR_RNDN);
        heap->misrounded += oracle->wrong_sign || !mpfr_equal_p(oracle->low, oracle->y);
        heap->max_ulp = fmax(heap->max_ulp, finite ? fabs(error_ulp(oracle)) : 0);
    }
}

static void check_heap(struct arena *arena, struct rules *rules, unsigned mode, const struct heap *heap,
                       bool passes)
{
    for (size_t i = 0; i < filter_count; i++) {
        if (!filter_is_usable(&filters[i]))
            continue;
        struct judge judge = {rules->params.op, rules, 1, &filters[i]};
        struct measurement *measurement = judge_measurement(arena, &judge);
        host_mode_set(mode);
        judge_span(arena, &judge,
                   &(struct span){0, heap->count, heap->inputs, heap->outputs, .numerator = heap->numerator},
                   measurement);
        host_mode_set(0);
        assert_int_equal(measurement->verdicts->judged, heap->count);
        assert_int_equal(measurement->verdicts->failed, passes ? 0 : heap->count);
        assert_int_equal(measurement->misrounded, heap->misrounded);
        /* Among wild errors, the worst is picked by its estimate. */
        if (heap->max_ulp < 0x1p80 && op_function(judge.op)->transcendental)
            assert_true(fabs(measurement->max_ulp - heap->max_ulp) < (1 + heap->max_ulp) * 0x1p-18);
        else if (heap->max_ulp < 0x1p80)
            assert_true(
                is_close(measurement->max_ulp, heap->max_ulp, heap->max_ulp < 8000 ? 0x1p-48 : 0x1p-10));
        else
            assert_true(measurement->max_ulp > 0x1p79);
    }
}

/* Adds to the counts of pairs that fail and pass. */
static void check_span(struct oracle *oracle, struct rules *rules, const struct pairs_params *params,
                       unsigned mode, size_t counts[2])
{
    struct arena arena = {0};
    const struct format *format = op_format(params->op);
    struct heap heaps[3]; /* failing, passing, and all */
    for (size_t i = 0; i < COUNT_OF(heaps); i++)
        heaps[i] = (struct heap){0, arena_alloc(&arena, SPAN, sizeof(uint64_t)),
                                 arena_alloc(&arena, SPAN, sizeof(uint64_t)), .numerator = params->numerator};
    pairs_make(params, SPAN, heaps[2].inputs, heaps[2].outputs);
    for (size_t i = 0; i < SPAN; i++)
        check_pair(oracle, rules, mode,
                   (struct pair){{values_get(format, heaps[2].inputs, i), params->numerator},
                                 values_get(format, heaps[2].outputs, i)},
                   heaps);
    for (size_t passes = 0; passes < 2; passes++) {
        check_heap(&arena, rules, mode, &heaps[passes], passes);
        counts[passes] += heaps[passes].count;
    }
    arena_free(&arena);
}

static void a_million_pairs_agree(void **state)
{
    (void)state;
    struct arena arena = {0};
    struct oracle oracle = {0};
    mpfr_inits2(PRECISION, oracle.a, oracle.x, oracle.y, oracle.r, oracle.low, oracle.high, oracle.work,
                oracle.step, (mpfr_ptr)NULL);
    size_t total = 0;
    for (unsigned index = 0; index < OP_COUNT * BOUND_CASE_COUNT; index++) {
        struct pairs_params params;
        struct rules rules = bound_case(&arena, (enum op)(index % OP_COUNT), index / OP_COUNT, &params);
        size_t counts[2] = {0};
        /* Formats of 16 bits have few values to try. */
        unsigned rounds = op_format(params.op)->bits == 16 ? INPUTS_KINDS : ROUNDS;
        for (unsigned round = 0; round < rounds; round++) {
            params.seed = index * ROUNDS + round;
            params.numerator = pairs_numerator(params.op, params.seed);
            params.inputs = (enum pair_inputs)(round % INPUTS_KINDS);
            params.outputs = round % 3 ? OUTPUTS_SPOTTED : OUTPUTS_FLUSHED;
            check_span(&oracle, &rules, &params, (round + round / INPUTS_KINDS + index) % HOST_MODE_COUNT,
                       counts);
        }
        /* The pairs do straddle each bound. */
        if (counts[0] <= SPAN * rounds / 40 || counts[1] <= SPAN * rounds / 40)
            fail_msg("%s, bound %u: %zu fail and %zu pass", op_names[params.op], index / OP_COUNT, counts[0],
                     counts[1]);
        total += counts[0] + counts[1];
    }
    print_message("%zu pairs\n", total);
    assert_true(total >= 1000000 && oracle.crossings > 100);
    mpfr_clears(oracle.a, oracle.step, oracle.x, oracle.y, oracle.r, oracle.low, oracle.high, oracle.work,
                (mpfr_ptr)NULL);
    mpfr_free_cache();
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_million_pairs_agree)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
