/* What happens while a run goes on: a progress bar on a terminal, and checkpoints. */
#pragma once

#include "cli/destination.h"
#include "worker/supervise.h"

struct progress {
    struct destination *destination;
    bool shown; /* the bar */
    double drawn, next_checkpoint;
    size_t case_index;
    double case_started;
    uint64_t case_tested; /* at that time: a resumed case starts with some */
    bool warned;
};

struct watcher progress_start(struct progress *progress, struct destination *destination);
/* Takes the bar away. */
void progress_stop(const struct progress *progress);
