/* The layer's place in the loader's chain. */
#include "layer.h"

#include <string.h>

static VkInstance instance;
static VkDevice device;
static PFN_vkGetInstanceProcAddr next_instance_address;
static PFN_vkGetDeviceProcAddr next_device_address;

/* Looked up at once: later, the loader would answer with the top of the chain. */
static struct hook instance_functions[] = {
    {"vkCreateDevice"},
    {"vkDestroyInstance"},
    {"vkEnumerateDeviceExtensionProperties"},
    {"vkEnumeratePhysicalDevices"},
    {"vkGetPhysicalDeviceFeatures2"},
    {"vkGetPhysicalDeviceMemoryProperties"},
    {"vkGetPhysicalDeviceProperties"},
    {"vkGetPhysicalDeviceProperties2"},
    {"vkGetPhysicalDeviceQueueFamilyProperties"},
    {0},
};

static PFN_vkVoidFunction find_in(const struct hook *hooks, const char *name)
{
    while (hooks->name && strcmp(hooks->name, name) != 0)
        hooks++;
    return hooks->function;
}

PFN_vkVoidFunction next_function(const char *name)
{
    PFN_vkVoidFunction function = find_in(instance_functions, name);
    return function ? function : next_device_address(device, name);
}

/* The loader's two kinds of link start alike. */
static void *find_link(const void *chain, VkStructureType type)
{
    const VkLayerInstanceCreateInfo *link = chain;
    while (link->sType != type || link->function != VK_LAYER_LINK_INFO)
        link = link->pNext;
    return (void *)link;
}

static VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                VkInstance *made)
{
    require(!instance, "the last instance was not destroyed");
    settings_read();
    MAY_REFUSE(vkCreateInstance);
    VkLayerInstanceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO);
    next_instance_address = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result =
        ((PFN_vkCreateInstance)next_instance_address(NULL, "vkCreateInstance"))(info, allocator, made);
    if (result != VK_SUCCESS)
        return result;
    instance = *made;
    for (struct hook *function = instance_functions; function->name; function++)
        function->function = next_instance_address(instance, function->name);
    return VK_SUCCESS;
}

static void destroy_instance(VkInstance handle, const VkAllocationCallbacks *allocator)
{
    require(!device, "the device outlives its instance");
    NEXT(vkDestroyInstance)(handle, allocator);
    instance = VK_NULL_HANDLE;
}

__attribute__((destructor)) static void check_at_exit(void)
{
    require(!instance, "the instance was not destroyed");
}

static VkResult enumerate_devices(VkInstance handle, uint32_t *count, VkPhysicalDevice *devices)
{
    MAY_REFUSE(vkEnumeratePhysicalDevices);
    VkResult result = NEXT(vkEnumeratePhysicalDevices)(handle, count, devices);
    for (uint32_t i = 0; result == VK_SUCCESS && devices && i < *count; i++) {
        aim_at(devices[i]);
        may_die(FAULT_CRASH_LISTING, FAULT_HANG_LISTING, "vkEnumeratePhysicalDevices");
    }
    return result;
}

static VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *made)
{
    require(!device, "the last device was not destroyed");
    aim_at(physical);
    MAY_REFUSE(vkCreateDevice);
    VkLayerDeviceCreateInfo *link = find_link(info->pNext, VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO);
    next_device_address = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result = profile_create_device(physical, info, allocator, made);
    device = result == VK_SUCCESS ? *made : VK_NULL_HANDLE;
    work_reset();
    return result;
}

static void destroy_device(VkDevice handle, const VkAllocationCallbacks *allocator)
{
    may_die(FAULT_CRASH_CLOSING, FAULT_HANG_CLOSING, "vkDestroyDevice");
    objects_require_none();
    NEXT(vkDestroyDevice)(handle, allocator);
    device = VK_NULL_HANDLE;
}

static PFN_vkVoidFunction find_hook(const char *name);

static PFN_vkVoidFunction instance_address(VkInstance handle, const char *name)
{
    PFN_vkVoidFunction hook = find_hook(name);
    return hook || !next_instance_address ? hook : next_instance_address(handle, name);
}

static PFN_vkVoidFunction device_address(VkDevice handle, const char *name)
{
    PFN_vkVoidFunction hook = find_hook(name);
    return hook ? hook : next_device_address(handle, name);
}

static const struct hook entry_hooks[] = {
    HOOK(vkGetInstanceProcAddr, instance_address),
    HOOK(vkGetDeviceProcAddr, device_address),
    HOOK(vkCreateInstance, create_instance),
    HOOK(vkDestroyInstance, destroy_instance),
    HOOK(vkEnumeratePhysicalDevices, enumerate_devices),
    HOOK(vkCreateDevice, create_device),
    HOOK(vkDestroyDevice, destroy_device),
    {0},
};

static PFN_vkVoidFunction find_hook(const char *name)
{
    const struct hook *const tables[] = {entry_hooks, profile_hooks, memory_hooks, object_hooks,
                                         work_hooks,  shader_hooks,  listing_hooks};
    PFN_vkVoidFunction hook = NULL;
    for (size_t i = 0; !hook && i < COUNT_OF(tables); i++)
        hook = find_in(tables[i], name);
    return hook;
}

__attribute__((visibility("default"))) VkResult
vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *pVersionStruct)
{
    pVersionStruct->loaderLayerInterfaceVersion = 2;
    pVersionStruct->pfnGetInstanceProcAddr = instance_address;
    pVersionStruct->pfnGetDeviceProcAddr = device_address;
    pVersionStruct->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
