/* What a harness changes, to or from an instruction, and which inputs can't be judged for it. */
#pragma once

#include "contract/clause.h"

enum loss {
    LOSS_MINUS_ZERO_INPUT, /* nothing shows that -0 reaches the instruction */
    LOSS_MINUS_ZERO,
    LOSS_DENORMAL,
    LOSS_INFINITY,
    LOSS_NAN,
    LOSS_NAN_PAYLOAD,
    LOSS_COUNT,
};

extern const char *const loss_names[];

/* The losses that would change this value on its way out, as bits. None for a normal value or +0. */
unsigned losses_of_value(const struct format *format, uint64_t value);
/* Whether the op can still be judged on other inputs. That takes some loss: a normal value has none. */
bool losses_can_be_set_aside(unsigned losses, enum op op);
/* Adds a clause with no verdict for each input that these losses touch, itself or in its result. */
void losses_add_clauses(struct arena *arena, unsigned losses, enum op op, bool abs, struct clause **clauses,
                        size_t *count);
