/* Builds the programs of the next cases on other threads, while one case runs. */
#pragma once

#include "run/session.h"

struct ahead;

/* Never NULL. Where nothing may be built ahead, each program is built in its turn. */
struct ahead *ahead_create(struct session *session);
/* Waits for what is under way, and releases what was not taken. */
void ahead_destroy(struct ahead *ahead);

/* As session_prepare, for the case of this index. Cases are taken in rising order. */
bool ahead_take(struct ahead *ahead, size_t index, const struct inputs *inputs, struct prepared *prepared,
                struct error *error);
