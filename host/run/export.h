/* Sends the supervisor what a result has no room for: all failures, and all outputs. */
#pragma once

#include "run/session.h"

/* NULL unless the settings ask for failures. */
struct failure_log *export_log_create(struct session *session);
/* Judges the span again for the session's log, where `found` has failures and there is room for them. */
void export_failures(const struct session *session, const struct judge *judge, const struct span *span,
                     const struct measurement *found);
/* If the settings ask for them. The case's `planned` outputs start at the position `begin`. */
bool export_outputs(struct session *session, const struct format *format, const struct span *span,
                    uint64_t begin, uint64_t planned, struct error *error);
