#include "report/answers.h"

#include "report/explain.h"
#include "report/mixing.h"
#include "result/findings.h"

bool answers_cover(const struct contract_result *contract)
{
    return contract->required || text_matches_glob(contract->contract->title, "Direct3D*");
}

static bool has_own_shader(const struct result *result)
{
    return result->options.lowering || result->options.expression || result->options.function;
}

static const char *ops_text(struct arena *arena, unsigned ops)
{
    struct text text = {0};
    names_add_set(&text, op_names, ops, ", ");
    return text_finish(&text, arena);
}

static const char *failure_headline(struct arena *arena, const struct result *result,
                                    const struct contract_result *binding)
{
    unsigned ops = 0;
    bool repeated = false;
    for (size_t i = 0; i < result->case_count; i++) {
        const struct verdict *verdict = case_find_verdict(&result->cases[i], binding->name, NULL);
        ops |= verdict && verdict->failed ? BIT(result->cases[i].spec.op) : 0;
        repeated |= verdict && verdict->failed && !verdict_is_flaky(verdict);
    }
    const char *format =
        !repeated ? "%s's rules were broken in %s, but not when run again: suspect the hardware."
        : result->device.portability
            ? "This portability driver, which does not claim to conform, misses %s's rules for %s."
            : "The driver is wrong: it breaks %s's rules for %s.";
    return arena_printf(arena, format, binding->contract->title, ops_text(arena, ops));
}

/* Through Direct3D, the API's own contracts decide. */
static void set_runtime_headline(struct arena *arena, const struct result *result, struct answers *answers)
{
    const char *api = api_titles[result->device.api];
    const char *who =
        result->device.runtime == RUNTIME_WINDOWS ? "The driver" : "This runtime, on its driver,";
    unsigned broken = 0;
    bool repeated = false;
    bool passed = false;
    bool in_doubt = !result->complete;
    FOR_EACH (const struct contract_result, contract, result->contracts, result->contract_count) {
        if (!api_is_bound_by(result->device.api, contract->contract))
            continue;
        passed |= contract->status == STATUS_PASS;
        /* One reading that was singled out may fail where the documents allow another. */
        in_doubt |= contract->status == STATUS_FAIL && contract->pinned;
        if (contract->status != STATUS_FAIL || contract->pinned)
            continue;
        const char *reading = findings_reading(result, contract);
        FOR_EACH (const struct case_result, item, result->cases, result->case_count) {
            const struct verdict *verdict = case_find_verdict(item, contract->name, reading);
            broken |= verdict && verdict->failed ? BIT(item->spec.op) : 0;
            repeated |= verdict && verdict->failed && !verdict_is_flaky(verdict);
        }
    }
    answers->status = broken ? STATUS_FAIL : passed && !in_doubt ? STATUS_PASS : STATUS_SKIP;
    if (broken && !repeated)
        answers->headline =
            arena_printf(arena, "%s's rules were broken in %s, but not when run again: suspect the hardware.",
                         api, ops_text(arena, broken));
    else if (broken)
        answers->headline = arena_printf(arena, "%s is wrong: it breaks %s's rules for %s.", who, api,
                                         ops_text(arena, broken));
    else if (answers->status == STATUS_PASS)
        answers->headline =
            arena_printf(arena, "%s is right: all that was tested meets %s's rules.", who, api);
    else
        answers->headline = arena_printf(arena, "Whether this %s is right is not known: %s.", api,
                                         result->complete ? "its own contracts were not judged in full"
                                                          : "the run did not finish");
}

static void set_headline(struct arena *arena, const struct result *result, struct answers *answers)
{
    const struct contract_result *binding = NULL;
    for (size_t i = 0; i < result->contract_count; i++)
        if (result->contracts[i].contract->binds_driver && !result->contracts[i].custom)
            binding = &result->contracts[i];
    if (result->device.type == DEVICE_RECORDED) {
        answers->headline =
            "These outputs were recorded elsewhere, so the verdicts are theirs and no driver's.";
    } else if (result->device.api != API_VULKAN) {
        set_runtime_headline(arena, result, answers);
    } else if (has_own_shader(result)) {
        answers->headline =
            "This run tests your shader on the device, and does not say whether the driver is right.";
    } else if (!binding) {
        answers->headline =
            "This run does not say whether the driver is right: --contract leaves vulkan out.";
    } else if (binding->status == STATUS_FAIL) {
        answers->status = STATUS_FAIL;
        answers->headline = failure_headline(arena, result, binding);
    } else if (binding->status == STATUS_PASS && result->complete) {
        answers->status = STATUS_PASS;
        answers->headline = arena_printf(arena, "The driver is right: all that was tested meets %s's rules.",
                                         binding->contract->title);
    } else {
        answers->headline =
            result->complete
                ? "Whether the driver is right is not known: Vulkan promises nothing for what ran."
                : "Whether the driver is right is not known: the run did not finish.";
    }
}

static void explain_failure(struct arena *arena, const struct result *result, struct verdict_rows rows,
                            struct answer *answer)
{
    const struct verdict_row *first = answer->row;
    unsigned alike = 0;
    unsigned others = 0;
    unsigned guarded = 0;
    for (const struct verdict_row *row = first; row < rows.items + rows.count; row++) {
        if (row->contract != first->contract || row->status != STATUS_FAIL)
            continue;
        const struct advice *advice = result_find_advice(result, row->contract->name, row->reading, row->op);
        *(text_equal(row->broken_rule, first->broken_rule) ? &alike : &others) |= BIT(row->op);
        guarded |= advice && advice->lowering ? BIT(row->op) : 0;
    }
    bool mended = guarded == (alike | others);
    if (first->contract->required)
        answer->verdict = mended ? "FAIL: needs a guard" : "FAIL";
    else
        answer->verdict = mended ? "needs a guard" : "does not hold";
    answer->detail = arena_printf(arena, "Broken by %s: \"%s\"%s%s.", ops_text(arena, alike),
                                  first->broken_rule ? first->broken_rule : "?",
                                  others ? "; other rules by " : "", ops_text(arena, others));
}

static struct answer answer_for(struct arena *arena, const struct result *result, struct verdict_rows rows,
                                const struct contract_result *contract)
{
    struct answer answer = {contract_label(arena, contract->name, contract->pinned), contract->status};
    FOR_EACH (const struct verdict_row, row, rows.items, rows.count) {
        if (row->contract != contract || row->status != contract->status)
            continue;
        if (!answer.row || (row->status == STATUS_PASS && row->worst.share > answer.row->worst.share))
            answer.row = row;
    }
    if (contract->status == STATUS_PASS) {
        answer.detail = mixing_describe(arena, result, contract);
        answer.verdict = answer.detail ? "holds, mixed" : "holds";
    } else if (contract->status == STATUS_FAIL && answer.row) {
        explain_failure(arena, result, rows, &answer);
    } else {
        answer.verdict =
            arena_printf(arena, "%s: %s", contract->status == STATUS_SKIP ? "not tested" : "ERROR",
                         contract->reason ? contract->reason : "no reason given");
        answer.row = NULL;
    }
    return answer;
}

static bool fare_alike(const struct answer *a, const struct answer *b)
{
    return text_equal(a->verdict, b->verdict) && text_equal(a->detail, b->detail) && !a->row == !b->row &&
           (!a->row || (a->row->op == b->row->op && text_equal(a->row->error, b->row->error) &&
                        text_equal(a->row->bound, b->row->bound)));
}

static void add_answer(struct arena *arena, struct answers *answers, struct answer answer)
{
    struct answer *last = answers->count ? &answers->items[answers->count - 1] : NULL;
    if (last && fare_alike(last, &answer))
        last->contracts = arena_printf(arena, "%s, %s", last->contracts, answer.contracts);
    else
        *ARENA_APPEND(arena, answers->items, answers->count) = answer;
}

static const char *describe_others(struct arena *arena, const struct result *result)
{
    struct text sentence = {0};
    for (int met = 1; met >= 0; met--) {
        struct text names = {0};
        for (size_t i = 0; i < result->contract_count; i++)
            if (!answers_cover(&result->contracts[i]) &&
                result->contracts[i].status == (met ? STATUS_PASS : STATUS_FAIL))
                text_join(&names, ", ", result->contracts[i].name);
        if (names.length)
            text_join(&sentence, "; ",
                      arena_printf(arena, "%s %s", met ? "meets" : "misses", text_finish(&names, arena)));
    }
    return sentence.length ? arena_printf(arena, "For information, it %s.", text_finish(&sentence, arena))
                           : NULL;
}

static const char *describe_flushes(struct arena *arena, const struct result *result,
                                    struct verdict_rows rows)
{
    struct text counts = {0};
    for (size_t i = 0; i < result->contract_count; i++) {
        uint64_t flushed = 0;
        for (size_t j = 0; j < rows.count; j++)
            flushed += rows.items[j].contract == &result->contracts[i] ? rows.items[j].flushed : 0;
        if (flushed && answers_cover(&result->contracts[i]))
            text_join(&counts, "; ",
                      arena_printf(arena, "%s %s", result->contracts[i].name, explain_count(arena, flushed)));
    }
    return counts.length ? arena_printf(arena, "Allowed flushes to zero, not counted as errors: %s.",
                                        text_finish(&counts, arena))
                         : NULL;
}

static const char *describe_closing(struct arena *arena, const struct result *result)
{
    struct text missed = {0};
    uint64_t lost = 0;
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i];
        const char *reading = findings_reading(result, contract);
        if (contract->required && contract->status == STATUS_FAIL)
            text_join(&missed, ", ", contract_label(arena, contract->name, contract->pinned));
        for (size_t j = 0; contract->required && j < result->case_count; j++) {
            const struct verdict *verdict = case_find_verdict(&result->cases[j], contract->name, reading);
            lost = verdict && verdict->lost_digits > lost ? verdict->lost_digits : lost;
        }
    }
    const char *not_met = text_finish(&missed, arena);
    const char *unjudged = lost ? arena_printf(arena, ", but %s row%s went unjudged for lost digits",
                                               explain_count(arena, lost), lost == 1 ? "" : "s")
                                : "";
    switch (result_exit_code(result)) {
    case EXIT_MET:
        return arena_printf(arena, "every required contract that could run is met%s.", unjudged);
    case EXIT_NOT_MET:
        return arena_printf(arena, "not met: %s.", not_met);
    case EXIT_UNFINISHED:
        return arena_printf(arena, "%s.", result->reason ? result->reason : "a case broke");
    default:
        return lost ? arena_printf(arena, "%s.", unjudged + sizeof ", but")
                    : "all that the required contracts cover was skipped or unjudged.";
    }
}

struct answers answers_of(struct arena *arena, const struct result *result)
{
    struct verdict_rows rows = verdict_rows_of(arena, result);
    struct answers answers = {.heading = result->device.type == DEVICE_RECORDED ? "verdict"
                                         : result->device.api != API_VULKAN     ? "the real instruction"
                                         : has_own_shader(result)               ? "with this shader"
                                                                                : "translated directly",
                              .others = describe_others(arena, result),
                              .flushes = describe_flushes(arena, result, rows),
                              .closing = describe_closing(arena, result)};
    set_headline(arena, result, &answers);
    /* The contract that binds the driver comes first. */
    for (size_t i = 0; result->case_count && i < 2 * result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i % result->contract_count];
        bool wanted = contract->status != STATUS_SKIP || !result->options.ops ||
                      (contract->contract->ops & result->options.ops);
        if (contract->contract->binds_driver == (i < result->contract_count) && answers_cover(contract) &&
            wanted)
            add_answer(arena, &answers, answer_for(arena, result, rows, contract));
    }
    return answers;
}
