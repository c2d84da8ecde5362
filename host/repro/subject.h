/* What there is to reproduce in a result: a failure, a case or a behaviour, each with a few examples. */
#pragma once

#include "contract/allowed.h"
#include "result/findings.h"
#include "result/scales.h"

enum {
    SUBJECT_MAX_EXAMPLES = 4,
};

struct example {
    /* An instruction's x is after its swizzle and modifiers. The output is the one at fault, if there is a
     * fault. */
    struct pair pair;
    struct allowed allowed;
    uint64_t position;      /* in the case's input sequence, and so its lane or component */
    const uint64_t *source; /* of an instruction: the whole register */
};

struct subject {
    const char *name;  /* of the case or the behaviour */
    const char *title; /* one line, of outside text */
    const struct spec *spec;
    const struct case_result *item;    /* NULL for a behaviour */
    const struct behaviour *behaviour; /* NULL for a case */
    struct finding finding;            /* all zero unless the case failed */
    const struct rule *rule;           /* NULL where an instruction's form is the rule, or nothing failed */
    enum scale scale;                  /* of that rule's errors */
    const char *same_in;               /* other contracts that fail by a rule of the same name, or NULL */
    struct example examples[SUBJECT_MAX_EXAMPLES]; /* the smallest first */
    size_t example_count;
};

struct subjects {
    struct subject *items;
    size_t count;
};

/* With no glob, one for each distinct op, rule and lowering that fails a required contract. With one, each
 * case that matches, once for each rule that it breaks, and each behaviour that matches and was seen. */
bool subjects_collect(struct arena *arena, const struct result *result, const char *glob,
                      struct subjects *subjects, struct error *error);

/* Whether the result holds outputs that its examples do not allow. */
bool subject_has_fault(const struct subject *subject);
