#include "result/findings.h"

const char *findings_reading(const struct result *result, const struct contract_result *contract)
{
    if (contract->reading || contract->pinned)
        return contract->pinned ? contract->pinned : contract->reading;
    const char *best = NULL;
    uint64_t fewest = UINT64_MAX;
    for (size_t i = 0; i < contract->contract->reading_count; i++) {
        const char *reading = contract->contract->readings[i].name;
        uint64_t failed = 0;
        for (size_t j = 0; j < result->case_count; j++) {
            const struct verdict *verdict = case_find_verdict(&result->cases[j], contract->name, reading);
            failed += verdict ? verdict->failed : 0;
        }
        if (failed < fewest) {
            fewest = failed;
            best = reading;
        }
    }
    return best;
}

static const struct failure *worst_failure(enum op op, const struct verdict *verdict, const char *rule)
{
    const struct failure *worst = NULL;
    for (size_t i = 0; i < verdict->failure_count; i++) {
        const struct failure *failure = &verdict->failures[i];
        if (!text_equal(failure->rule, rule))
            continue;
        bool as_solid = worst && (failure->repeat == REPEAT_NO) == (worst->repeat == REPEAT_NO);
        if (!worst || (as_solid ? failure_severity(op, failure) > failure_severity(op, worst)
                                : worst->repeat == REPEAT_NO))
            worst = failure;
    }
    return worst;
}

static void add_finding(struct arena *arena, struct findings *findings, const struct finding *finding)
{
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *known = &findings->items[i];
        if (known->contract == finding->contract && known->item->spec.op == finding->item->spec.op &&
            text_equal(known->item->spec.lowering, finding->item->spec.lowering) &&
            text_equal(known->rule, finding->rule)) {
            size_t others = known->other_cases + 1;
            if (known->worst->repeat == REPEAT_NO && finding->worst->repeat != REPEAT_NO)
                *known = *finding;
            known->other_cases = others;
            return;
        }
    }
    *ARENA_APPEND(arena, findings->items, findings->count) = *finding;
}

struct findings findings_collect(struct arena *arena, const struct result *result, bool required_only)
{
    struct findings findings = {0};
    for (size_t i = 0; i < result->contract_count; i++) {
        const struct contract_result *contract = &result->contracts[i];
        if (contract->status != STATUS_FAIL || (required_only && !contract->required))
            continue;
        const char *reading = findings_reading(result, contract);
        for (size_t j = 0; j < result->case_count; j++) {
            const struct case_result *item = &result->cases[j];
            const struct verdict *verdict = case_find_verdict(item, contract->name, reading);
            for (size_t k = 0; verdict && k < verdict->rule_count; k++) {
                const struct rule_count *rule = &verdict->rules[k];
                struct finding finding = {
                    contract,   item,         verdict,
                    rule->rule, rule->failed, worst_failure(item->spec.op, verdict, rule->rule),
                    0};
                if (finding.worst)
                    add_finding(arena, &findings, &finding);
            }
        }
    }
    return findings;
}
