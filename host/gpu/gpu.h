/* The Vulkan device, behind an interface with no Vulkan types. One thread at a time may use it. */
#pragma once

#include "shader/shader.h"

struct gpu;
struct gpu_program;
struct gpu_slot;

/* The devices with Vulkan 1.1 and a compute queue, in the loader's order. None is an error. */
bool gpu_list(struct arena *arena, struct device **devices, size_t *count, struct error *error);

/* `index` is into gpu_list's answer. */
struct gpu *gpu_open(size_t index, struct error *error);
const struct device *gpu_device(const struct gpu *gpu);
/* Like every destroy function here, it takes NULL. Programs and slots go first. */
void gpu_close(struct gpu *gpu);

/* The shader must have no shader_obstacle. */
struct gpu_program *gpu_program_create(struct gpu *gpu, const struct shader *shader, struct error *error);
void gpu_program_destroy(struct gpu_program *program);
/* The driver's own listing of the shader, or NULL where it gives none. */
const char *gpu_disassemble(struct arena *arena, struct gpu *gpu, const struct shader *shader);

/* A slot is the buffers for one batch in flight: `bytes` of inputs, and as many of outputs. */
struct gpu_slot *gpu_slot_create(struct gpu *gpu, size_t bytes, struct error *error);
/* Waits for its work first. */
void gpu_slot_destroy(struct gpu_slot *slot);

/* A part of a slot's inputs, and the same part of its outputs. The offset is a whole number of words. */
struct gpu_extent {
    size_t offset, bytes;
};

/* A batch takes the steps below in order. Those that can't fail call no Vulkan, and may run on any thread,
 * several at once for extents that lie apart. */
/* Memory that is quick to read as well as write, and keeps its contents through a submit. */
void *gpu_slot_inputs(struct gpu_slot *slot);
/* Takes the extent's inputs, and fills its outputs with the `poison` word. */
void gpu_slot_load(struct gpu_slot *slot, struct gpu_extent extent, uint32_t poison);
/* Starts the program on the first `count` values, all loaded with that poison: a multiple of shader_granule,
 * up to shader_batch_limit. */
bool gpu_slot_submit(struct gpu_slot *slot, const struct gpu_program *program, size_t count, uint32_t poison,
                     struct error *error);
bool gpu_slot_wait(struct gpu_slot *slot, struct error *error);
/* The extent's outputs. Good until the next load. */
const void *gpu_slot_outputs(struct gpu_slot *slot, struct gpu_extent extent);
