/* Threads that share out the parts of each task, in the order they are given. One thread gives them all. */
#pragma once

#include "os/error.h"

#include <stddef.h>

struct thread_pool;

struct task {
    void (*run)(void *context, size_t part);
    void *context;
    size_t parts; /* at least one */
    /* The pool's own. */
    size_t taken, unfinished;
    struct task *next;
};

struct thread_pool *thread_pool_create(unsigned size, struct error *error);
/* Finishes the tasks that it was given. Takes NULL. */
void thread_pool_destroy(struct thread_pool *pool);

/* The task is not under way, and stays where it is until it is done. */
void thread_pool_add(struct thread_pool *pool, struct task *task);
/* A task that was never given is done. */
bool thread_pool_is_done(struct thread_pool *pool, const struct task *task);
/* Until either task is done. */
void thread_pool_await(struct thread_pool *pool, const struct task *one, const struct task *other);
