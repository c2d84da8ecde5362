#pragma once

#include "contract/catalog.h"
#include "contract/rules.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Fails the test with the error's message. */
void assert_ok(bool ok, const struct error *error);

/* A built-in contract's rules, by "NAME" or "NAME:READING". */
struct rules rules_for(struct arena *arena, const char *label, enum op op, unsigned controls);
