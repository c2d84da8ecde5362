/* The control: a failing case's harness and inputs, around an operation that returns its operand. */
#pragma once

#include "run/session.h"

/* Where the case fails a required contract, runs the control on the failing inputs. If that is wrong too, the
 * operation can't be blamed, and `*fault` says so. */
bool control_check(struct session *session, const struct case_result *item, const struct inputs *inputs,
                   const char **fault, struct error *error);
