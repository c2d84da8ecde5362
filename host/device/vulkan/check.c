#include "device/vulkan/internal.h"

bool gpu_check(VkResult result, const char *call, struct error *error)
{
#define RESULT(name, meaning)                                                                                \
    {                                                                                                        \
        name, #name, meaning                                                                                 \
    }
    static const struct {
        VkResult result;
        const char *name, *meaning;
    } known[] = {
        RESULT(VK_ERROR_DEVICE_LOST, "the device was lost"),
        RESULT(VK_ERROR_OUT_OF_HOST_MEMORY, "the driver is out of host memory"),
        RESULT(VK_ERROR_OUT_OF_DEVICE_MEMORY, "the device is out of memory"),
        RESULT(VK_ERROR_INITIALIZATION_FAILED, "the driver could not start"),
        RESULT(VK_ERROR_MEMORY_MAP_FAILED, "memory could not be mapped"),
        RESULT(VK_ERROR_LAYER_NOT_PRESENT, "a layer that was asked for is missing"),
        RESULT(VK_ERROR_EXTENSION_NOT_PRESENT, "the driver refused an extension that it lists"),
        RESULT(VK_ERROR_FEATURE_NOT_PRESENT, "the driver refused a feature that it lists"),
        RESULT(VK_ERROR_INCOMPATIBLE_DRIVER, "no driver could be loaded"),
        RESULT(VK_ERROR_TOO_MANY_OBJECTS, "the driver takes no more objects"),
        RESULT(VK_ERROR_OUT_OF_POOL_MEMORY, "the driver's descriptor pool is too small"),
        RESULT(VK_ERROR_INVALID_SHADER_NV, "the driver could not compile a shader"),
        RESULT(VK_TIMEOUT, "the driver gave up waiting for the device"),
        RESULT(VK_INCOMPLETE, "the driver's list changed while it was read"),
        RESULT(VK_ERROR_UNKNOWN, "the driver failed"),
    };
    if (result == VK_SUCCESS)
        return true;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (known[i].result == result)
            return FAIL_UNFINISHED(error, "%s: %s gave %s", known[i].meaning, call, known[i].name);
    return FAIL_UNFINISHED(error, "the driver failed: %s gave VkResult %d", call, (int)result);
}
