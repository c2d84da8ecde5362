/* The way into the library, which keeps the promises at the top of rcpcheck.h. */
#pragma once

#include "library/rcpcheck.h"
#include "numeric/function.h"
#include "os/memory.h"

/* `scratch` ends with the call. */
typedef bool library_work(void *arguments, struct arena *scratch, struct error *error);

/* What the work allocates and does not free stays in `kept`; with NULL, it is freed. */
rcpcheck_status library_call(struct ledger *kept, library_work *work, void *arguments, rcpcheck_error *error);
rcpcheck_status library_no_memory(rcpcheck_error *error);

#define REQUIRE_GIVEN(pointer, name) ((pointer) || FAIL_USAGE(error, "%s is NULL", name))

/* An array of the op's values must be there and aligned if it is `wanted`, and otherwise NULL. */
bool library_check_array(enum op op, const void *array, const char *name, bool wanted, struct error *error);
