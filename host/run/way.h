/* Direct3D leaves no way round its interpolators and float targets, so the control runs before each case, to
 * measure what they lose. */
#pragma once

#include "run/session.h"

struct way {
    unsigned losses;      /* bits of enum loss */
    const char *obstacle; /* why the device can't run the control, or NULL */
    const char *fault;    /* where it loses what no verdict can do without; or NULL */
};

/* For a spec with a profile. The session keeps the outputs, so each profile's control runs once. */
bool way_measure(struct session *session, const struct spec *spec, struct way *way, struct error *error);
