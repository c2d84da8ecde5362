/* Measures the legal surprises of cases/behaviours.json. */
#pragma once

#include "run/session.h"

/* Sends those of the run's ops that the result lacks. */
bool behaviours_measure(struct session *session, struct error *error);
