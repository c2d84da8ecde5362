/* The contract that --ulp asks for: so many ULP, wherever the operands and the result are normal. */
#pragma once

#include "contract/catalog.h"

/* The number as --ulp takes it, and its contract's name, such as "2.5-ulp". */
const char *ulp_text(struct arena *arena, double ulp);
const char *ulp_contract_name(struct arena *arena, double ulp);
/* Reads the option's `text` into `ulp`, and adds its contract as a required one; `alone`, as the only such.
 * It must suit all of `ops`, as bits. With no text, nothing changes. */
bool ulp_choose(struct arena *arena, const char *text, unsigned ops, bool alone, struct choices *choices,
                double *ulp, struct error *error);
