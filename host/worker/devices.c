#include "worker/devices.h"

#include "os/drivers.h"
#include "worker/worker_channel.h"

#include <string.h>

struct search {
    struct arena *arena;
    const char *manifest;
    struct found_devices *found;
};

static void receive(void *context, struct arena *arena, const struct message *message)
{
    struct search *search = context;
    for (size_t i = 0; i < message->device_count; i++)
        *ARENA_APPEND(search->arena, search->found->items, search->found->count) =
            (struct found_device){message->devices[i], search->manifest, (unsigned)i};
    arena_adopt(search->arena, arena);
}

static enum worker_outcome list(struct search *search, const struct run_settings *settings,
                                struct error *error)
{
    struct request request = {
        .settings = {.api = settings->api, .timeout = settings->timeout, .in_process = settings->in_process}};
    return worker_channel_run(&request, search->manifest, &(struct listener){receive, search}, error);
}

static bool died(enum worker_outcome outcome)
{
    return outcome == WORKER_CRASHED || outcome == WORKER_HUNG;
}

static const char *file_name(const char *path)
{
    const char *name = path + strlen(path);
    while (name > path && !strchr("/\\", name[-1]))
        name--;
    return name;
}

bool devices_find(struct arena *arena, const struct run_settings *settings, struct found_devices *found,
                  struct error *error)
{
    *found = (struct found_devices){0};
    struct search search = {arena, NULL, found};
    enum worker_outcome outcome = list(&search, settings, error);
    if (outcome == WORKER_DONE || outcome == WORKER_INTERRUPTED)
        return outcome == WORKER_DONE;
    if (!apis[settings->api].has_manifests)
        return false;
    /* The loader starts all drivers in one process, so one bad driver takes the rest down. Try each alone. */
    *found = (struct found_devices){0};
    const char **manifests = os_driver_manifests(arena);
    if (settings->in_process || !manifests[0] || !manifests[1])
        return died(outcome) && manifests[0] &&
               FAIL_IN(error, "%s, while listing its devices", file_name(manifests[0]));
    struct text problems = {0};
    for (; *manifests && !os_interrupted(); manifests++) {
        struct error alone = {0};
        search.manifest = *manifests;
        if (!died(list(&search, settings, &alone)))
            continue;
        const char *problem =
            arena_printf(arena, "%s, while listing its devices: %s", file_name(*manifests), alone.message);
        *ARENA_APPEND(arena, found->problems, found->problem_count) = problem;
        text_join(&problems, "; ", problem);
    }
    if (problems.length)
        error_format(error, EXIT_UNFINISHED, "%s%s", text_finish(&problems, arena),
                     found->problem_count > 1 ? "; in case a layer is at fault, try --no-implicit-layers"
                                              : "");
    return os_interrupted() ? FAIL_UNFINISHED(error, "interrupted") : found->count > 0;
}

static bool refuse(const struct found_devices *found, const char *wanted, const char *problem,
                   struct error *error)
{
    struct text choices = {0};
    for (size_t i = 0; i < found->count; i++)
        text_printf(&choices, "\n  %zu  %s", i, found->items[i].device.name);
    error_format(error, EXIT_USAGE, "%s '%s'; give an index or a part of one name:%s", problem, wanted,
                 text_string(&choices));
    text_free(&choices);
    return false;
}

/* Direct3D does not tell kinds of GPU apart, but its software adapter must not come before them. */
static enum device_type rank_of(const struct device *device)
{
    return apis[device->api].has_runtimes && device->type == DEVICE_OTHER ? DEVICE_DISCRETE : device->type;
}

bool devices_choose(const struct found_devices *found, const char *wanted, size_t *chosen,
                    struct error *error)
{
    uint64_t index = 0;
    if (wanted && text_to_count(wanted, 99, &index)) { /* a longer number is a model, such as 4090 */
        *chosen = (size_t)index;
        return index < found->count || refuse(found, wanted, "there is no device", error);
    }
    size_t matches = 0;
    for (size_t i = 0; i < found->count; i++) {
        const struct device *device = &found->items[i].device;
        if (wanted && !text_contains_any_case(device->name, wanted))
            continue;
        if (!matches++ || rank_of(device) < rank_of(&found->items[*chosen].device))
            *chosen = i;
    }
    return matches == 1 || !wanted ||
           refuse(found, wanted, matches ? "several devices match" : "no device matches", error);
}
