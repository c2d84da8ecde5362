/* Faults in submits, dispatches and draws. */
#include "layer.h"

#include <signal.h>
#include <unistd.h>

enum {
    MAX_SETS = 256,
    RESULTS_BINDING = 1,
    FLIPPED_BYTE = 5 * 4 + 2, /* bit 16 of the sixth 32-bit result */
    WATCHDOG_GROUPS = 500,    /* under that fault a work group takes 1 ms, and this many lose the device */
};

static bool lost;
static uint32_t recorded_groups; /* since the last submit */

/* Where each descriptor set has its results, and those of the set that was bound last. */
static struct results {
    VkDescriptorSet set;
    VkDescriptorBufferInfo place;
} results[MAX_SETS], bound;
static size_t result_count;

void work_reset(void)
{
    lost = false;
    result_count = 0;
}

void may_die(enum fault crash, enum fault hang, const char *call)
{
    if (strikes(crash, call))
        (void)raise(SIGSEGV);
    if (strikes(hang, call))
        for (;;)
            pause();
}

static void update_sets(VkDevice device, uint32_t count, const VkWriteDescriptorSet *writes,
                        uint32_t copy_count, const VkCopyDescriptorSet *copies)
{
    for (uint32_t i = 0; i < count && result_count < MAX_SETS; i++)
        if (writes[i].dstBinding == RESULTS_BINDING)
            results[result_count++] = (struct results){writes[i].dstSet, *writes[i].pBufferInfo};
    NEXT(vkUpdateDescriptorSets)(device, count, writes, copy_count, copies);
}

static void bind_sets(VkCommandBuffer commands, VkPipelineBindPoint point, VkPipelineLayout layout,
                      uint32_t first, uint32_t count, const VkDescriptorSet *sets, uint32_t offset_count,
                      const uint32_t *offsets)
{
    for (size_t i = 0; i < result_count; i++)
        if (results[i].set == sets[0])
            bound = results[i];
    NEXT(vkCmdBindDescriptorSets)(commands, point, layout, first, count, sets, offset_count, offsets);
}

static uint32_t share_done(uint32_t count, const char *call)
{
    return strikes(FAULT_DROP_DISPATCH, call) ? 0 : strikes(FAULT_HALF_DISPATCH, call) ? count / 2 : count;
}

static void dispatch(VkCommandBuffer commands, uint32_t x, uint32_t y, uint32_t z)
{
    x = share_done(x, "vkCmdDispatch");
    recorded_groups += x;
    if (x)
        NEXT(vkCmdDispatch)(commands, x, y, z);
}

static void draw(VkCommandBuffer commands, uint32_t vertices, uint32_t instances, uint32_t first_vertex,
                 uint32_t first_instance)
{
    vertices = share_done(vertices, "vkCmdDraw");
    if (vertices)
        NEXT(vkCmdDraw)(commands, vertices, instances, first_vertex, first_instance);
}

/* The driver is not lost at all, so its work must end before the program frees what that uses. */
static VkQueue last_queue;

static VkResult lose(void)
{
    lost = true;
    (void)NEXT(vkQueueWaitIdle)(last_queue);
    return VK_ERROR_DEVICE_LOST;
}

static bool wakes_watchdog(void)
{
    uint32_t groups = recorded_groups;
    recorded_groups = 0;
    if (!strikes(FAULT_WATCHDOG, "vkQueueSubmit"))
        return false;
    if (groups < WATCHDOG_GROUPS)
        (void)usleep(groups * 1000);
    return groups >= WATCHDOG_GROUPS;
}

static VkResult submit(VkQueue queue, uint32_t count, const VkSubmitInfo *submits, VkFence fence)
{
    last_queue = queue;
    MAY_REFUSE(vkQueueSubmit);
    may_die(FAULT_CRASH, FAULT_HANG, "vkQueueSubmit");
    if (lost || strikes(FAULT_LOST, "vkQueueSubmit") || wakes_watchdog())
        return lose();
    const VkSubmitInfo nothing = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO};
    if (strikes(FAULT_DROP_SUBMIT, "vkQueueSubmit"))
        return NEXT(vkQueueSubmit)(queue, 1, &nothing, fence);
    VkResult result = NEXT(vkQueueSubmit)(queue, count, submits, fence);
    if (result == VK_SUCCESS && strikes(FAULT_FLIP, "vkQueueSubmit")) {
        result = NEXT(vkQueueWaitIdle)(queue);
        memory_of_buffer(bound.place.buffer)[bound.place.offset + FLIPPED_BYTE] ^= 1;
    }
    return result;
}

static VkResult wait_for_fences(VkDevice device, uint32_t count, const VkFence *fences, VkBool32 all,
                                uint64_t timeout)
{
    MAY_REFUSE(vkWaitForFences);
    if (lost || strikes(FAULT_LOST_IN_WAIT, "vkWaitForFences"))
        return lose();
    return NEXT(vkWaitForFences)(device, count, fences, all, timeout);
}

const struct hook work_hooks[] = {
    HOOK(vkUpdateDescriptorSets, update_sets),
    HOOK(vkCmdBindDescriptorSets, bind_sets),
    HOOK(vkCmdDispatch, dispatch),
    HOOK(vkCmdDraw, draw),
    HOOK(vkQueueSubmit, submit),
    HOOK(vkWaitForFences, wait_for_fences),
    {0},
};
