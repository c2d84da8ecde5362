#include "run/session.h"

bool session_send(struct session *session, const struct message *message, struct error *error)
{
    session->last_sent = os_seconds();
    return session->send(session->context, message, error);
}

bool session_is_due(const struct session *session)
{
    return os_seconds() - session->last_sent > 0.25;
}

static bool keep_alive(void *context, struct error *error)
{
    struct session *session = context;
    return !session_is_due(session) || session_send(session, &(struct message){.kind = MESSAGE_ALIVE}, error);
}

bool session_prepare(struct session *session, const struct spec *spec, const struct inputs *inputs,
                     struct prepared *prepared, struct error *error)
{
    *prepared = (struct prepared){0};
    struct program_params params = {
        .spec = spec, .one_numerator = inputs->numerators == NUMERATORS_FIXED ? &inputs->numerator : NULL};
    if (spec->operand == OPERAND_CONSTANT) {
        if (inputs->count > MAX_CONSTANTS) {
            prepared->obstacle =
                arena_printf(session->arena, "a shader takes at most %d constants", MAX_CONSTANTS);
            return true;
        }
        params.constant_count = (size_t)inputs->count;
        params.constants = inputs_widened(&prepared->arena, inputs);
    }
    if (!keep_alive(session, error) ||
        !(prepared->program = session->backend->program_create(session->gpu, &params, error)))
        return false;
    prepared->obstacle = arena_text(session->arena, prepared->program->obstacle);
    prepared->job = (struct stream_job){prepared->program, inputs, .end = inputs->count,
                                        .on_batch = keep_alive, .context = session};
    return true;
}

void session_release(const struct session *session, struct prepared *prepared)
{
    if (prepared->program)
        session->backend->program_destroy(prepared->program);
    arena_free(&prepared->arena);
}

void *session_read(struct session *session, struct prepared *prepared, uint64_t begin, uint64_t count,
                   struct error *error)
{
    struct stream_job job = prepared->job;
    job.begin = begin;
    job.end = count < job.end - begin ? begin + count : job.end;
    void *outputs =
        arena_alloc(&prepared->arena, (size_t)(job.end - begin), format_bytes(job.inputs->format));
    return stream_read(session->stream, &job, outputs, error) ? outputs : NULL;
}

struct kept_outputs {
    const char *key;
    const struct inputs *inputs;
    const uint64_t *outputs;
};

static const char *key_of(struct arena *arena, const struct spec *spec)
{
    return arena_printf(arena, "%s %d %s%s", spec_name(arena, spec), spec->identity,
                        spec->expression ? spec->expression : "", spec->function ? spec->function : "");
}

const uint64_t *session_keep(struct session *session, const struct spec *spec, const struct inputs *inputs,
                             const void *outputs)
{
    uint64_t *widened = arena_alloc(session->arena, (size_t)inputs->count, sizeof *widened);
    for (size_t i = 0; i < inputs->count; i++)
        widened[i] = values_get(inputs->format, outputs, i);
    *ARENA_APPEND(session->arena, session->kept, session->kept_count) =
        (struct kept_outputs){key_of(session->arena, spec), inputs, widened};
    return widened;
}

bool session_outputs(struct session *session, const struct spec *spec, const struct inputs *inputs,
                     const uint64_t **outputs, const char **obstacle, struct error *error)
{
    const char *key = key_of(session->arena, spec);
    *outputs = NULL;
    for (size_t i = 0; i < session->kept_count && !*outputs; i++)
        if (session->kept[i].inputs == inputs && text_equal(session->kept[i].key, key))
            *outputs = session->kept[i].outputs;
    if (*outputs)
        return true;
    struct prepared prepared;
    bool ok = session_prepare(session, spec, inputs, &prepared, error);
    if (ok && prepared.obstacle) {
        *obstacle = prepared.obstacle;
    } else if (ok) {
        const void *read = session_read(session, &prepared, 0, inputs->count, error);
        ok = read != NULL;
        *outputs = ok ? session_keep(session, spec, inputs, read) : NULL;
    }
    session_release(session, &prepared);
    return ok;
}

bool session_measure(struct session *session, const struct spec *spec, const struct inputs *inputs,
                     const struct judge *judge, struct measurement *measurement, const char **obstacle,
                     struct error *error)
{
    struct prepared prepared;
    bool ok = session_prepare(session, spec, inputs, &prepared, error) &&
              (prepared.obstacle ||
               stream_measure(session->stream, &prepared.job, judge, session->arena, measurement, error));
    *obstacle = prepared.obstacle;
    session_release(session, &prepared);
    return ok;
}
