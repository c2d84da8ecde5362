/* Threads that take tasks in the order they are given. One thread gives them all. */
#pragma once

#include "base/error.h"

struct crew;

struct task {
    void (*run)(void *context);
    void *context;
    /* The crew's own. */
    bool busy;
    struct task *next;
};

struct crew *crew_create(unsigned size, struct error *error);
/* Finishes the tasks that it was given. Takes NULL. */
void crew_destroy(struct crew *crew);

/* The task is not busy, and stays where it is until it is done. */
void crew_give(struct crew *crew, struct task *task);
/* A task that was never given is done. */
bool crew_is_done(struct crew *crew, const struct task *task);
/* Until either task is done. */
void crew_await(struct crew *crew, const struct task *one, const struct task *other);
