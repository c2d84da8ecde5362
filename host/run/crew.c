#include "run/crew.h"

#include "base/memory.h"
#include "os/thread.h"

#include <stdlib.h>

struct crew {
    struct os_monitor *monitor;
    struct task *first, **end; /* of those with a part left to take */
    bool leaving;
    struct os_thread **threads;
    unsigned size;
};

static void work(void *context)
{
    struct crew *crew = context;
    os_monitor_enter(crew->monitor);
    while (crew->first || !crew->leaving) {
        struct task *task = crew->first;
        if (!task) {
            os_monitor_wait(crew->monitor);
            continue;
        }
        size_t part = task->taken++;
        if (task->taken == task->parts)
            crew->first = task->next;
        if (!crew->first)
            crew->end = &crew->first;
        os_monitor_leave(crew->monitor);
        task->run(task->context, part);
        os_monitor_enter(crew->monitor);
        if (!--task->unfinished)
            os_monitor_wake_all(crew->monitor);
    }
    os_monitor_leave(crew->monitor);
}

struct crew *crew_create(unsigned size, struct error *error)
{
    struct crew *crew = memory_alloc(1, sizeof *crew);
    *crew = (struct crew){.monitor = os_monitor_create(),
                          .end = &crew->first,
                          .threads = memory_alloc(size, sizeof(struct os_thread *))};
    while (crew->size < size && (crew->threads[crew->size] = os_thread_start(work, crew)))
        crew->size++;
    if (crew->size) /* fewer threads than were asked for are only slower */
        return crew;
    crew_destroy(crew);
    error_format(error, EXIT_UNFINISHED, "the system refuses to start a thread");
    return NULL;
}

void crew_destroy(struct crew *crew)
{
    if (!crew)
        return;
    os_monitor_enter(crew->monitor);
    crew->leaving = true;
    os_monitor_wake_all(crew->monitor);
    os_monitor_leave(crew->monitor);
    for (unsigned i = 0; i < crew->size; i++)
        os_thread_join(crew->threads[i]);
    os_monitor_destroy(crew->monitor);
    free(crew->threads);
    free(crew);
}

void crew_give(struct crew *crew, struct task *task)
{
    os_monitor_enter(crew->monitor);
    task->taken = 0;
    task->unfinished = task->parts;
    task->next = NULL;
    *crew->end = task;
    crew->end = &task->next;
    os_monitor_wake_all(crew->monitor);
    os_monitor_leave(crew->monitor);
}

bool crew_is_done(struct crew *crew, const struct task *task)
{
    os_monitor_enter(crew->monitor);
    bool done = !task->unfinished;
    os_monitor_leave(crew->monitor);
    return done;
}

void crew_await(struct crew *crew, const struct task *one, const struct task *other)
{
    os_monitor_enter(crew->monitor);
    while (one->unfinished && other->unfinished)
        os_monitor_wait(crew->monitor);
    os_monitor_leave(crew->monitor);
}
