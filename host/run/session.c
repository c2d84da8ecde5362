#include "run/session.h"

bool session_send(struct session *session, const struct message *message, struct error *error)
{
    session->last_sent = os_seconds();
    return channel_send(session->channel, message, error);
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
    struct shader_params params = {.spec = spec, .device = gpu_device(session->gpu)};
    if (spec->operand == OPERAND_CONSTANT) {
        if (inputs->count > SHADER_MAX_CONSTANTS) {
            prepared->obstacle =
                arena_printf(session->arena, "a shader takes at most %d constants", SHADER_MAX_CONSTANTS);
            return true;
        }
        params.constant_count = (size_t)inputs->count;
        params.constants = inputs_widened(&prepared->arena, inputs);
    }
    if (!keep_alive(session, error) || !shader_build(&prepared->arena, &params, &prepared->shader, error))
        return false;
    prepared->obstacle = shader_obstacle(session->arena, &prepared->shader, params.device);
    if (prepared->obstacle)
        return true;
    prepared->program = gpu_program_create(session->gpu, &prepared->shader, error);
    prepared->job = (struct stream_job){.program = prepared->program,
                                        .spec = &prepared->shader.spec,
                                        .inputs = inputs,
                                        .end = inputs->count,
                                        .on_batch = keep_alive,
                                        .context = session};
    return prepared->program != NULL;
}

void session_release(struct prepared *prepared)
{
    gpu_program_destroy(prepared->program);
    arena_free(&prepared->arena);
}
