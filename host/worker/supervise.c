#include "worker/supervise.h"

#include "worker/worker_channel.h"

enum {
    MAX_RESTARTS = 2,
};

struct supervisor {
    struct arena *arena;
    const struct watcher *watcher;
    struct result *result;
    struct case_result *running; /* or NULL between cases */
    struct arena snapshot;       /* holds that case, and is replaced with it, so a long sweep does not grow */
    bool *building;              /* for each case, whether its program is being built */
};

static void receive_case(struct supervisor *supervisor, struct arena *arena, const struct message *message)
{
    struct result *result = supervisor->result;
    struct case_result *item = &result->cases[message->index];
    *item = *message->item;
    arena_free(&supervisor->snapshot);
    supervisor->running = item->state == CASE_PENDING ? item : NULL;
    arena_adopt(supervisor->running ? &supervisor->snapshot : supervisor->arena, arena);
    if (supervisor->watcher)
        supervisor->watcher->update(supervisor->watcher->context, result, message->index, message->planned);
}

/* Sent once as it starts, saying that the driver failed on it, and again if it did not. */
static void receive_behaviour(struct supervisor *supervisor, const struct behaviour *behaviour)
{
    struct result *result = supervisor->result;
    if (result->behaviour_count &&
        text_equal(result->behaviours[result->behaviour_count - 1].name, behaviour->name))
        result->behaviour_count--;
    *ARENA_APPEND(supervisor->arena, result->behaviours, result->behaviour_count) = *behaviour;
}

static void receive(void *context, struct arena *arena, const struct message *message)
{
    struct supervisor *supervisor = context;
    struct result *result = supervisor->result;
    if (message->data) {
        supervisor->watcher->save(supervisor->watcher->save_context, message);
        arena_free(arena);
        return;
    }
    if (message->item && message->index < result->case_count)
        receive_case(supervisor, arena, message);
    if ((message->kind == MESSAGE_BUILDING || message->kind == MESSAGE_BUILT) &&
        message->index < result->case_count)
        supervisor->building[message->index] = message->kind == MESSAGE_BUILDING;
    if (message->behaviour)
        receive_behaviour(supervisor, message->behaviour);
    if (message->advice)
        *ARENA_APPEND(supervisor->arena, result->advice, result->advice_count) = *message->advice;
    arena_adopt(supervisor->arena, arena);
}

static enum worker_outcome run_worker(struct supervisor *supervisor, const struct run_settings *settings,
                                      const struct found_device *device, struct error *error)
{
    struct text text = {0};
    result_print(&text, supervisor->result);
    struct request request = {*settings, device->index, text.data};
    supervisor->running = NULL;
    supervisor->building = arena_alloc(supervisor->arena, supervisor->result->case_count, sizeof(bool));
    enum worker_outcome outcome =
        worker_channel_run(&request, device->manifest, &(struct listener){receive, supervisor}, error);
    arena_adopt(supervisor->arena, &supervisor->snapshot);
    text_free(&text);
    return outcome;
}

/* A crash or a hang while later cases' programs were being built may be the fault of one of those. */
struct doubt {
    const bool *suspects; /* or NULL where there is no doubt */
    struct case_result *blamed;
};

static bool was_building_ahead(const struct supervisor *supervisor)
{
    for (size_t i = 0; i < supervisor->result->case_count; i++)
        if (supervisor->building[i] && &supervisor->result->cases[i] != supervisor->running)
            return true;
    return false;
}

/* Whether a suspect has now broken the driver by itself, as it was built. */
static bool is_settled(const struct doubt *doubt, const struct supervisor *supervisor)
{
    size_t index = supervisor->running ? (size_t)(supervisor->running - supervisor->result->cases) : 0;
    return doubt->suspects && supervisor->running && doubt->suspects[index] && supervisor->building[index];
}

void supervise_run(struct arena *arena, const struct run_settings *settings,
                   const struct found_device *device, const struct watcher *watcher, struct result *result)
{
    struct supervisor supervisor = {arena, watcher, result, NULL, {0}};
    struct run_settings current = *settings;
    struct doubt doubt = {0};
    const char *first_failure = NULL;
    const char *cause = NULL;
    result->complete = false;
    result->reason = "the run has not finished";
    enum worker_outcome outcome = WORKER_FAILED;
    for (int start = 0; start <= MAX_RESTARTS && outcome != WORKER_INTERRUPTED; start++) {
        struct error error = {0};
        outcome = run_worker(&supervisor, &current, device, &error);
        if (outcome == WORKER_DONE)
            break;
        cause = arena_text(arena, error.message);
        struct case_result *culprit = outcome == WORKER_INTERRUPTED ? NULL : supervisor.running;
        bool died = outcome == WORKER_CRASHED || outcome == WORKER_HUNG;
        if (died && is_settled(&doubt, &supervisor)) {
            if (doubt.blamed)
                case_abandon(doubt.blamed, CASE_PENDING, "not run");
            doubt.suspects = NULL;
            first_failure = NULL;
            start--;
        } else if (died && was_building_ahead(&supervisor)) {
            doubt = (struct doubt){supervisor.building, culprit};
            current.one_at_a_time = true;
            cause = arena_printf(arena, "%s, while later cases' pipelines were being built too", cause);
            start -= start ==
                     MAX_RESTARTS; /* one more start, with no background compiles, shows which case it was */
        }
        if (culprit)
            case_break(culprit, outcome == WORKER_HUNG ? BREAKAGE_TIMEOUT : BREAKAGE_CRASH, cause);
        if (!first_failure)
            first_failure = culprit ? arena_printf(arena, "in %s, %s", culprit->name, cause) : cause;
    }
    const char *not_run =
        arena_printf(arena, "not run to its end: %s", cause ? cause : "the driver left it out");
    for (size_t i = 0; i < result->case_count; i++) {
        const struct case_result *item = &result->cases[i];
        if (item->state == CASE_ERROR && !first_failure)
            first_failure = arena_printf(arena, "in %s, %s", item->name, item->reason);
        if (item->state == CASE_PENDING) {
            case_abandon(&result->cases[i], CASE_PENDING, not_run);
            first_failure = first_failure ? first_failure : not_run;
        }
    }
    result->complete = !first_failure;
    result->reason = first_failure;
    result_conclude(arena, result);
}
