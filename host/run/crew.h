/* Threads that share out the parts of each task, in the order they are given. One thread gives them all. */
#pragma once

#include "base/error.h"

#include <stddef.h>

struct crew;

struct task {
    void (*run)(void *context, size_t part);
    void *context;
    size_t parts; /* at least one */
    /* The crew's own. */
    size_t taken, unfinished;
    struct task *next;
};

struct crew *crew_create(unsigned size, struct error *error);
/* Finishes the tasks that it was given. Takes NULL. */
void crew_destroy(struct crew *crew);

/* The task is not under way, and stays where it is until it is done. */
void crew_give(struct crew *crew, struct task *task);
/* A task that was never given is done. */
bool crew_is_done(struct crew *crew, const struct task *task);
/* Until either task is done. */
void crew_await(struct crew *crew, const struct task *one, const struct task *other);
