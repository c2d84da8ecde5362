/* The pass-through check: a case's harness, around an operation that returns its operand. What that changes
 * can't be blamed on the operation. */
#pragma once

#include "run/session.h"

struct pass_through {
    unsigned losses;         /* bits of enum loss: the special values that it changed */
    const char *skip_reason; /* why the device can't run it, or NULL */
    const char *fault;       /* where it changed what no verdict can do without; or NULL */
};

/* With NULL for `inputs`, before a case of an API that loses values: on a set of every kind of value, once
 * for each profile. Otherwise after a case that fails a required contract: on its failing inputs. It does
 * nothing at other times. */
bool pass_through_check(struct session *session, const struct case_result *item, const struct inputs *inputs,
                        struct pass_through *found, struct error *error);
