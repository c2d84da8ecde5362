/* Finds the smallest form of a subject that still shows its fault, by running them. */
#pragma once

#include "repro/setup.h"
#include "worker/devices.h"

struct trial {
    struct setup setup;
    const char *outcome; /* a sentence: whether the fault shows in that form, or why that is not known */
};

/* The result's device under the result's driver, or NULL where this machine has none. */
const struct found_device *trial_find_device(struct arena *arena, const struct run_settings *settings,
                                             const struct result *result);

/* With no device it takes the case's own shader, which is known to have failed. Bytecode gets no setup. */
bool trial_run(struct arena *arena, const struct run_settings *settings, const struct found_device *device,
               const struct result *result, const struct subject *subject, struct trial *trial,
               struct error *error);
