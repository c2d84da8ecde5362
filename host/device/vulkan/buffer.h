/* Memory and buffers. */
#pragma once

#include "device/vulkan/internal.h"

enum memory_use {
    MEMORY_HOST,   /* mapped, and cached where possible */
    MEMORY_DEVICE, /* as near the device as possible */
};

/* Tries each fitting type, best first, since a heap may refuse. */
bool gpu_allocate(struct gpu *gpu, const VkMemoryRequirements *needs, enum memory_use use,
                  VkDeviceMemory *memory, VkMemoryPropertyFlags *flags, struct error *error);

struct gpu_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    VkDeviceSize allocated;
    bool coherent;
    void *mapped;
    void *host; /* quick to read: the mapping where it is cached, or else a copy */
};

bool gpu_buffer_create(struct gpu *gpu, size_t bytes, enum memory_use use, struct gpu_buffer *buffer,
                       struct error *error);
void gpu_buffer_destroy(struct gpu *gpu, struct gpu_buffer *buffer);

struct byte_range {
    size_t offset, bytes;
};

/* From `host` to `mapped`, and the way back: */
void gpu_buffer_write(const struct gpu_buffer *buffer, struct byte_range extent);
void gpu_buffer_read(const struct gpu_buffer *buffer, struct byte_range extent);
/* The first `bytes`, from `mapped` to the device, and the way back: */
bool gpu_buffer_flush(struct gpu *gpu, const struct gpu_buffer *buffer, size_t bytes, struct error *error);
bool gpu_buffer_invalidate(struct gpu *gpu, const struct gpu_buffer *buffer, size_t bytes,
                           struct error *error);
