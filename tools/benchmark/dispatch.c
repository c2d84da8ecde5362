#include "loops.h"

#include "gpu/gpu.h"
#include "inputs/inputs.h"
#include "os/system.h"

enum {
    BATCH = 1 << 22,
};

static bool sweep(struct gpu_slot *slot, const struct gpu_program *program, uint64_t count, size_t batch,
                  struct error *error)
{
    struct inputs inputs = {.format = &formats[BINARY32]};
    inputs_add(&inputs,
               (struct stretch){.kind = STRETCH_RANGE, .count = count, .first = 0x80000000U - count / 2});
    /* Once, so that the loop pays for no poison. */
    gpu_slot_load(slot, (struct gpu_extent){0, batch * sizeof(float)}, 0);
    double started = os_seconds();
    for (uint64_t done = 0; done < count; done += batch) {
        inputs_fill(&inputs, done, batch, gpu_slot_inputs(slot));
        if (!gpu_slot_submit(slot, program, batch, 0, error) || !gpu_slot_wait(slot, error))
            return false;
    }
    loops_print("dispatch", (double)count / (os_seconds() - started));
    return true;
}

bool loops_dispatch(uint64_t count, struct error *error)
{
    struct arena arena = {0};
    struct spec spec = spec_plain(OP_RSQ, STAGE_COMPUTE);
    struct shader shader;
    struct gpu_program *program = NULL;
    struct gpu_slot *slot = NULL;
    size_t batch = count < BATCH ? (size_t)count : BATCH;
    struct gpu *gpu = gpu_open(0, error);
    bool ok = gpu &&
              shader_build(&arena, &(struct shader_params){.spec = &spec, .device = gpu_device(gpu)}, &shader,
                           error) &&
              (program = gpu_program_create(gpu, &shader, error)) &&
              (slot = gpu_slot_create(gpu, batch * sizeof(float), error)) &&
              sweep(slot, program, count, batch, error);
    gpu_slot_destroy(slot);
    gpu_program_destroy(program);
    gpu_close(gpu);
    arena_free(&arena);
    return ok;
}
