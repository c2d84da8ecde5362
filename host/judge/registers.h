/* Judges the registers that an instruction wrote: its values by the contract, and its form by the
 * instruction. */
#pragma once

#include "judge/judge.h"
#include "model/spec.h"

/* What an instruction's form demands, whatever the contract. */
enum form_rule {
    FORM_PICTURE = 1,
    FORM_MASK,
    FORM_REPLICATE,
};

extern const char *const form_rule_names[];

/* Arrays of whole registers, in the op's own width. */
struct registers {
    const struct spec *spec;
    size_t count; /* of values */
    const uint64_t *sources;
    const void *outputs;
};

/* `measurement` is empty, with the judge's verdicts. */
void registers_measure(struct arena *arena, const struct judge *judge, const struct registers *registers,
                       struct measurement *measurement);
/* Whether the component at `position` fails. */
bool registers_fail_at(const struct registers *registers, const struct rules *rules, size_t position);
