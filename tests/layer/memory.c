/* The memory of other hardware, over the driver's one type, which is mapped and coherent. */
#include "layer.h"

#include <stdlib.h>
#include <string.h>

enum {
    LOCAL = VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
    VISIBLE = VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT,
    COHERENT = VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
    CACHED = VK_MEMORY_PROPERTY_HOST_CACHED_BIT,
    AMD_COHERENT = VK_MEMORY_PROPERTY_DEVICE_COHERENT_BIT_AMD,
    LAZY = VK_MEMORY_PROPERTY_LAZILY_ALLOCATED_BIT,
    FULL_HEAP = 2, /* refuses everything */
    MAX_OBJECTS = 256,
};

/* The types that look best are traps: one heap is full, and one type needs a feature. */
static const VkPhysicalDeviceMemoryProperties discrete = {
    7,
    {{LOCAL, 0},
     {VISIBLE | COHERENT, 1},
     {VISIBLE | CACHED, 1},
     {LOCAL | VISIBLE | COHERENT, FULL_HEAP},
     {VISIBLE | COHERENT | CACHED, FULL_HEAP},
     {LOCAL | AMD_COHERENT, 0},
     {VISIBLE | COHERENT | CACHED | AMD_COHERENT, 1}},
    3,
    {{1U << 31, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}, {1U << 31, 0}, {1U << 28, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}},
};
static const VkPhysicalDeviceMemoryProperties phone = {2,
                                                       {{LOCAL | LAZY, 0}, {LOCAL | VISIBLE | COHERENT, 0}},
                                                       1,
                                                       {{1U << 30, VK_MEMORY_HEAP_DEVICE_LOCAL_BIT}}};

static struct allocation {
    VkDeviceMemory handle;
    VkDeviceSize size;
    VkMemoryPropertyFlags flags;
    unsigned char *real;
    /* Where it is not coherent: what the host sees, and what that was when last flushed or invalidated. */
    unsigned char *cache, *clean;
} allocations[MAX_OBJECTS];

static struct binding {
    VkBuffer buffer;
    VkDeviceMemory memory;
    VkDeviceSize offset;
} bindings[MAX_OBJECTS];
static size_t binding_count;

static const VkPhysicalDeviceMemoryProperties *faked(void)
{
    return has_trait(TRAIT_DISCRETE) ? &discrete : has_trait(TRAIT_PHONE) ? &phone : NULL;
}

static struct allocation *find(VkDeviceMemory handle)
{
    size_t i = 0;
    while (i < MAX_OBJECTS && allocations[i].handle != handle)
        i++;
    require(i < MAX_OBJECTS, "unknown memory, or too many allocations");
    return &allocations[i];
}

static void get_memory_properties(VkPhysicalDevice physical, VkPhysicalDeviceMemoryProperties *properties)
{
    NEXT(vkGetPhysicalDeviceMemoryProperties)(physical, properties);
    if (faked())
        *properties = *faked();
}

static void allow_every_type(VkMemoryRequirements *needs)
{
    if (faked())
        needs->memoryTypeBits = (1U << faked()->memoryTypeCount) - 1;
}

static void get_buffer_needs(VkDevice device, VkBuffer buffer, VkMemoryRequirements *needs)
{
    NEXT(vkGetBufferMemoryRequirements)(device, buffer, needs);
    allow_every_type(needs);
}

static void get_image_needs(VkDevice device, VkImage image, VkMemoryRequirements *needs)
{
    NEXT(vkGetImageMemoryRequirements)(device, image, needs);
    allow_every_type(needs);
}

static VkResult allocate(VkDevice device, const VkMemoryAllocateInfo *info,
                         const VkAllocationCallbacks *allocator, VkDeviceMemory *memory)
{
    object_scribble(memory);
    MAY_REFUSE(vkAllocateMemory);
    VkMemoryAllocateInfo passed = *info;
    VkMemoryType type = {VISIBLE | COHERENT, 0};
    if (faked()) {
        type = faked()->memoryTypes[info->memoryTypeIndex];
        passed.memoryTypeIndex = 0;
    }
    require(!(type.propertyFlags & (AMD_COHERENT | LAZY)), "this type of memory is not for ordinary use");
    if (type.heapIndex == FULL_HEAP) {
        note("the small heap refuses");
        return VK_ERROR_OUT_OF_DEVICE_MEMORY;
    }
    VkResult result = NEXT(vkAllocateMemory)(device, &passed, allocator, memory);
    if (result == VK_SUCCESS)
        *find(VK_NULL_HANDLE) = (struct allocation){*memory, info->allocationSize, type.propertyFlags};
    return object_made("Memory", result);
}

static void free_memory(VkDevice device, VkDeviceMemory memory, const VkAllocationCallbacks *allocator)
{
    object_gone("Memory", memory);
    struct allocation *allocation = find(memory);
    free(allocation->cache);
    free(allocation->clean);
    *allocation = (struct allocation){0};
    NEXT(vkFreeMemory)(device, memory, allocator);
}

static unsigned char *stale_bytes(size_t size)
{
    void *bytes = aligned_alloc(ATOM_SIZE, (size + ATOM_SIZE - 1) / ATOM_SIZE * ATOM_SIZE);
    require(bytes, "the layer is out of memory");
    return memset(bytes, 0x5a, size);
}

static VkResult map(VkDevice device, VkDeviceMemory memory, VkDeviceSize offset, VkDeviceSize size,
                    VkMemoryMapFlags flags, void **data)
{
    (void)size;
    object_scribble(data);
    MAY_REFUSE(vkMapMemory);
    struct allocation *allocation = find(memory);
    require(allocation->flags & VISIBLE, "this memory can't be mapped");
    void *real = NULL;
    VkResult result = NEXT(vkMapMemory)(device, memory, 0, VK_WHOLE_SIZE, flags, &real);
    if (result != VK_SUCCESS)
        return result;
    allocation->real = real;
    if (!(allocation->flags & COHERENT) && !allocation->cache) {
        note("memory that is not coherent is mapped");
        allocation->cache = stale_bytes(allocation->size);
        allocation->clean = stale_bytes(allocation->size);
    }
    *data = (allocation->cache ? allocation->cache : allocation->real) + offset;
    return VK_SUCCESS;
}

static void transfer(const VkMappedMemoryRange *range, bool to_device)
{
    const struct allocation *allocation = find(range->memory);
    if (!allocation->cache)
        return;
    size_t at = range->offset;
    size_t size = range->size == VK_WHOLE_SIZE ? allocation->size - at : range->size;
    require(at % ATOM_SIZE == 0 && at + size <= allocation->size &&
                (size % ATOM_SIZE == 0 || at + size == allocation->size),
            "a range is not made of whole atoms");
    if (to_device) {
        memcpy(allocation->real + at, allocation->cache + at, size);
    } else {
        require(memcmp(allocation->cache + at, allocation->clean + at, size) == 0,
                "a write by the host is invalidated before it was flushed");
        memcpy(allocation->cache + at, allocation->real + at, size);
    }
    memcpy(allocation->clean + at, allocation->cache + at, size);
}

static VkResult flush(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    (void)device;
    MAY_REFUSE(vkFlushMappedMemoryRanges);
    for (uint32_t i = 0; i < count; i++)
        transfer(&ranges[i], true);
    return VK_SUCCESS;
}

static VkResult invalidate(VkDevice device, uint32_t count, const VkMappedMemoryRange *ranges)
{
    (void)device;
    MAY_REFUSE(vkInvalidateMappedMemoryRanges);
    for (uint32_t i = 0; i < count; i++)
        transfer(&ranges[i], false);
    return VK_SUCCESS;
}

static VkResult bind_buffer(VkDevice device, VkBuffer buffer, VkDeviceMemory memory, VkDeviceSize offset)
{
    MAY_REFUSE(vkBindBufferMemory);
    bindings[binding_count++ % MAX_OBJECTS] = (struct binding){buffer, memory, offset};
    return NEXT(vkBindBufferMemory)(device, buffer, memory, offset);
}

unsigned char *memory_of_buffer(VkBuffer buffer)
{
    size_t i = binding_count; /* the latest first, as handles are used again */
    while (i && bindings[(i - 1) % MAX_OBJECTS].buffer != buffer)
        i--;
    const struct binding *binding = &bindings[(i - 1) % MAX_OBJECTS];
    require(i && find(binding->memory)->real, "the layer can flip a bit only in mapped memory");
    return find(binding->memory)->real + binding->offset;
}

const struct hook memory_hooks[] = {
    HOOK(vkGetPhysicalDeviceMemoryProperties, get_memory_properties),
    HOOK(vkGetBufferMemoryRequirements, get_buffer_needs),
    HOOK(vkGetImageMemoryRequirements, get_image_needs),
    HOOK(vkAllocateMemory, allocate),
    HOOK(vkFreeMemory, free_memory),
    HOOK(vkMapMemory, map),
    HOOK(vkFlushMappedMemoryRanges, flush),
    HOOK(vkInvalidateMappedMemoryRanges, invalidate),
    HOOK(vkBindBufferMemory, bind_buffer),
    {0},
};
