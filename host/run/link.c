#include "run/link.h"

#include "os/process.h"
#include "run/worker.h"

struct link {
    const struct listener *listener;
    struct error *error;
    bool ended;
    enum link_outcome outcome;
};

static void end(struct link *link, enum link_outcome outcome, const char *cause)
{
    link->ended = true;
    link->outcome = outcome;
    if (cause)
        error_format(link->error, EXIT_UNFINISHED, "%s", cause);
}

static void check_interrupt(struct link *link)
{
    if (!link->ended && os_interrupted())
        end(link, LINK_INTERRUPTED, "interrupted");
}

static bool receive(void *context, const char *line)
{
    struct link *link = context;
    if (link->ended)
        return false;
    struct arena arena = {0};
    struct message message = {0};
    if (!message_parse(&arena, line, &message_shape, &message, link->error))
        end(link, LINK_CRASHED, NULL);
    else if (message.kind == MESSAGE_DONE || message.kind == MESSAGE_FAILED)
        end(link, message.kind == MESSAGE_DONE ? LINK_DONE : LINK_FAILED, message.cause);
    else
        link->listener->receive(link->listener->context, &arena, &message);
    arena_free(&arena);
    check_interrupt(link);
    return !link->ended;
}

static void follow_child(struct link *link, struct os_child *child, double timeout)
{
    const double tick = 0.1;
    struct text text = {0};
    enum os_child_event event = OS_CHILD_LINE;
    /* Counted in ticks, so that time spent suspended or writing a checkpoint is not held against the driver.
     */
    for (unsigned quiet = 0; !link->ended && event != OS_CHILD_ENDED && quiet * tick < timeout;) {
        event = os_child_read(child, tick, &text);
        quiet = event == OS_CHILD_QUIET ? quiet + 1 : 0;
        if (event == OS_CHILD_LINE)
            receive(link, text.data);
        check_interrupt(link);
    }
    bool leaving = event == OS_CHILD_ENDED || (link->ended && link->outcome <= LINK_FAILED);
    text.length = 0;
    os_child_finish(child, !leaving ? 0 : timeout < 10 ? timeout : 10, &text);
    if (!link->ended && event == OS_CHILD_ENDED)
        error_format(link->error, EXIT_UNFINISHED, "the driver crashed: its process ended with %s",
                     text.length ? text.data : "no last word");
    if (!link->ended && event != OS_CHILD_ENDED) {
        link->outcome = LINK_HUNG;
        error_format(link->error, EXIT_UNFINISHED,
                     "the driver hung: it made no progress for %g s (--timeout)", timeout);
    }
    text_free(&text);
}

/* The variables that limit the loader to the given drivers: the newer name, and the older. */
static const char *const DRIVER_VARIABLES[] = {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"};

static struct os_child *start_child(const char *line, const char *manifest, struct error *error)
{
    struct arena arena = {0};
    const char *saved[COUNT_OF(DRIVER_VARIABLES)] = {0};
    bool set = true;
    for (size_t i = 0; manifest && i < COUNT_OF(saved); i++) {
        saved[i] = os_get_variable(&arena, DRIVER_VARIABLES[i]);
        set &= os_set_variable(DRIVER_VARIABLES[i], manifest);
    }
    struct os_child *child = set ? os_child_start(WORKER_ARGUMENT, line, error) : NULL;
    for (size_t i = 0; manifest && i < COUNT_OF(saved); i++)
        set &= os_set_variable(DRIVER_VARIABLES[i], saved[i]);
    if (!set)
        memory_check(NULL); /* the only way in which setting a valid name fails */
    arena_free(&arena);
    return child;
}

enum link_outcome link_run(const struct request *request, const char *manifest,
                           const struct listener *listener, struct error *error)
{
    struct link link = {listener, error, false, LINK_CRASHED};
    struct text line = {0};
    message_print(&line, &request_shape, request);
    if (request->settings.in_process) {
        worker_serve(line.data, &(struct channel){receive, &link});
    } else {
        struct os_child *child = start_child(line.data, manifest, error);
        if (child)
            follow_child(&link, child, request->settings.timeout);
        else
            link.outcome = LINK_FAILED;
    }
    text_free(&line);
    return link.outcome;
}
