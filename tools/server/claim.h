/* An upload is a claim: nothing shows that a device made it, but it can be held to what it says itself. */
#pragma once

#include "result/result.h"

/* Reads a result within the server's bounds. `bytes` ends in NUL. */
bool claim_read(struct arena *arena, const struct text *bytes, struct result *result, struct error *error);
/* Judges its examples again, and checks its counts and statuses against them and each other. */
bool claim_check(const struct result *result, struct error *error);
