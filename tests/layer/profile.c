/* What the device says that it is and can do. */
#include "layer.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_EXTENSIONS = 512,
};

static const struct identity {
    enum trait trait;
    uint32_t vendor, version;
    VkDriverId driver;
} identities[] = {
    {TRAIT_NVIDIA, 0x10de, 1493811200, VK_DRIVER_ID_NVIDIA_PROPRIETARY},
    {TRAIT_INTEL, 0x8086, 101 << 14 | 4502, VK_DRIVER_ID_INTEL_PROPRIETARY_WINDOWS},
    {TRAIT_QUALCOMM, 0x5143, 2148765696, VK_DRIVER_ID_QUALCOMM_PROPRIETARY},
};

static const struct {
    enum trait trait;
    const char *name;
    unsigned features; /* the type of its structure, which starts with its one feature; or 0 */
} added[] = {
    {TRAIT_PORTABILITY, SUBSET_NAME, 0},
    {TRAIT_CONTROLS_2, CONTROLS_2_NAME, CONTROLS_2_FEATURES},
    {TRAIT_DISASSEMBLY, VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME,
     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR},
};

static unsigned enabled;

static void *find_structure(const void *chain, unsigned type)
{
    const VkBaseInStructure *link = chain;
    while (link && (unsigned)link->sType != type)
        link = link->pNext;
    return (void *)link;
}

static VkBool32 *first_feature(const void *chain, unsigned type)
{
    VkBaseOutStructure *link = type ? find_structure(chain, type) : NULL;
    return link ? (VkBool32 *)(link + 1) : NULL;
}

/* The least that Vulkan 1.1 allows, of the limits that a program like ours can meet. */
static void set_minimum_limits(VkPhysicalDeviceLimits *limits)
{
    limits->maxImageDimension2D = limits->maxFramebufferWidth = limits->maxFramebufferHeight = 4096;
    limits->maxViewportDimensions[0] = limits->maxViewportDimensions[1] = 4096;
    limits->maxUniformBufferRange = 16384;
    limits->maxStorageBufferRange = 1 << 27;
    limits->maxPushConstantsSize = 128;
    limits->maxMemoryAllocationCount = 4096;
    limits->maxBoundDescriptorSets = limits->maxPerStageDescriptorStorageBuffers = 4;
    limits->maxColorAttachments = limits->maxFragmentOutputAttachments = 4;
    limits->maxFragmentCombinedOutputResources = 4;
    limits->maxPerStageDescriptorUniformBuffers = 12;
    limits->maxVertexOutputComponents = limits->maxFragmentInputComponents = 64;
    limits->maxComputeSharedMemorySize = 16384;
    limits->maxComputeWorkGroupInvocations = 128;
    for (int axis = 0; axis < 3; axis++) {
        limits->maxComputeWorkGroupCount[axis] = 65535;
        limits->maxComputeWorkGroupSize[axis] = axis < 2 ? 128 : 64;
    }
    limits->minUniformBufferOffsetAlignment = limits->minStorageBufferOffsetAlignment = 256;
    limits->timestampComputeAndGraphics = VK_FALSE;
}

static void change_core(VkPhysicalDeviceProperties *core)
{
    if (has_trait(TRAIT_DISCRETE)) {
        core->deviceType = VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU;
        core->limits.nonCoherentAtomSize = ATOM_SIZE;
    }
    if (has_trait(TRAIT_PHONE)) {
        core->deviceType = VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU;
        set_minimum_limits(&core->limits);
    }
    if (has_trait(TRAIT_PHONE) || has_trait(TRAIT_BARE))
        core->apiVersion = VK_API_VERSION_1_1;
    if (has_trait(TRAIT_VULKAN_1_0))
        core->apiVersion = VK_API_VERSION_1_0;
    for (size_t i = 0; i < COUNT_OF(identities); i++) {
        if (has_trait(identities[i].trait)) {
            core->vendorID = identities[i].vendor;
            core->driverVersion = identities[i].version;
        }
    }
}

static void get_properties(VkPhysicalDevice physical, VkPhysicalDeviceProperties *core)
{
    NEXT(vkGetPhysicalDeviceProperties)(physical, core);
    change_core(core);
}

static void change_driver(VkPhysicalDeviceDriverProperties *driver)
{
    for (size_t i = 0; driver && i < COUNT_OF(identities); i++) {
        if (has_trait(identities[i].trait)) {
            driver->driverID = identities[i].driver;
            driver->driverInfo[0] = '\0';
        }
    }
}

/* Two structures hold these members under the same names. */
#define OFFER_WIDTH(to, bits)                                                                                \
    (to)->shaderSignedZeroInfNanPreserveFloat##bits = (to)->shaderDenormPreserveFloat##bits =                \
        (to)->shaderDenormFlushToZeroFloat##bits = (to)->shaderRoundingModeRTEFloat##bits =                  \
            (to)->shaderRoundingModeRTZFloat##bits = VK_TRUE
#define OFFER_CONTROLS(to, independence)                                                                     \
    (OFFER_WIDTH(to, 16), OFFER_WIDTH(to, 32), OFFER_WIDTH(to, 64),                                          \
     (to)->denormBehaviorIndependence = (to)->roundingModeIndependence = (independence))

static void change_controls(void *chain, enum trait trait, VkShaderFloatControlsIndependence independence)
{
    VkPhysicalDeviceFloatControlsProperties *controls =
        find_structure(chain, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FLOAT_CONTROLS_PROPERTIES);
    VkPhysicalDeviceVulkan12Properties *core =
        find_structure(chain, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_2_PROPERTIES);
    if (controls && has_trait(trait))
        OFFER_CONTROLS(controls, independence);
    if (core && has_trait(trait))
        OFFER_CONTROLS(core, independence);
}

static void get_properties_2(VkPhysicalDevice physical, VkPhysicalDeviceProperties2 *all)
{
    NEXT(vkGetPhysicalDeviceProperties2)(physical, all);
    change_core(&all->properties);
    change_driver(find_structure(all, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES));
    change_controls(all, TRAIT_CONTROLS_ALL, VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_ALL);
    change_controls(all, TRAIT_CONTROLS_32_BIT_ONLY, VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_32_BIT_ONLY);
    change_controls(all, TRAIT_CONTROLS_NONE, VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_NONE);
}

static void get_features_2(VkPhysicalDevice physical, VkPhysicalDeviceFeatures2 *all)
{
    NEXT(vkGetPhysicalDeviceFeatures2)(physical, all);
    VkPhysicalDevice16BitStorageFeatures *storage =
        find_structure(all, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_16BIT_STORAGE_FEATURES);
    if (has_trait(TRAIT_PHONE) || has_trait(TRAIT_BARE)) {
        all->features = (VkPhysicalDeviceFeatures){.robustBufferAccess = VK_TRUE};
        if (storage)
            *storage = (VkPhysicalDevice16BitStorageFeatures){
                storage->sType, storage->pNext, .storageBuffer16BitAccess = !has_trait(TRAIT_BARE)};
    }
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        VkBool32 *feature = first_feature(all, added[i].features);
        if (feature)
            *feature = has_trait(added[i].trait);
    }
}

static void get_features(VkPhysicalDevice physical, VkPhysicalDeviceFeatures *core)
{
    VkPhysicalDeviceFeatures2 all = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    get_features_2(physical, &all);
    *core = all.features;
}

static void get_queue_families(VkPhysicalDevice physical, uint32_t *count, VkQueueFamilyProperties *families)
{
    NEXT(vkGetPhysicalDeviceQueueFamilyProperties)(physical, count, families);
    for (uint32_t i = 0; families && has_trait(TRAIT_BARE) && i < *count; i++)
        families[i].queueFlags &= ~(VkQueueFlags)VK_QUEUE_GRAPHICS_BIT;
}

static VkResult list_extensions(VkPhysicalDevice physical, uint32_t *count, VkExtensionProperties *all)
{
    *count = MAX_EXTENSIONS - COUNT_OF(added);
    VkResult result = NEXT(vkEnumerateDeviceExtensionProperties)(physical, NULL, count, all);
    if (has_trait(TRAIT_BARE))
        *count = 0;
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        uint32_t own = 0; /* a newer driver has some of these itself */
        while (own < *count && strcmp(all[own].extensionName, added[i].name) != 0)
            own++;
        if (has_trait(added[i].trait) && own == *count) {
            all[*count].specVersion = 1;
            (void)snprintf(all[(*count)++].extensionName, VK_MAX_EXTENSION_NAME_SIZE, "%s", added[i].name);
        }
    }
    return result;
}

static VkResult enumerate_extensions(VkPhysicalDevice physical, const char *layer, uint32_t *count,
                                     VkExtensionProperties *extensions)
{
    if (layer)
        return NEXT(vkEnumerateDeviceExtensionProperties)(physical, layer, count, extensions);
    MAY_REFUSE(vkEnumerateDeviceExtensionProperties);
    VkExtensionProperties all[MAX_EXTENSIONS];
    uint32_t total = 0;
    VkResult result = list_extensions(physical, &total, all);
    *count = extensions && *count < total ? *count : total;
    if (extensions)
        memcpy(extensions, all, *count * sizeof *all);
    return *count < total ? VK_INCOMPLETE : result;
}

static bool asks_for(const VkDeviceCreateInfo *info, const char *name)
{
    bool found = false;
    for (uint32_t i = 0; i < info->enabledExtensionCount; i++)
        found |= strcmp(info->ppEnabledExtensionNames[i], name) == 0;
    return found;
}

static void check_enabled(VkPhysicalDevice physical, const VkDeviceCreateInfo *info)
{
    VkExtensionProperties all[MAX_EXTENSIONS];
    uint32_t total = 0;
    uint32_t offered = 0;
    (void)list_extensions(physical, &total, all);
    for (uint32_t i = 0; i < total; i++)
        offered += asks_for(info, all[i].extensionName);
    require(offered == info->enabledExtensionCount, "an extension is enabled twice, or is not offered");
    enabled = 0;
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        const VkBool32 *feature = first_feature(info->pNext, added[i].features);
        if (asks_for(info, added[i].name) && (!added[i].features || (feature && *feature)))
            enabled |= 1U << added[i].trait;
    }
    require(profile_enabled(TRAIT_PORTABILITY) == has_trait(TRAIT_PORTABILITY),
            SUBSET_NAME " must be enabled");
}

static void set_added_features(const VkDeviceCreateInfo *info, unsigned traits)
{
    for (size_t i = 0; i < COUNT_OF(added); i++) {
        VkBool32 *feature = first_feature(info->pNext, added[i].features);
        if (feature)
            *feature = traits >> added[i].trait & 1;
    }
}

/* The loader keeps the added extensions from the driver, but their features are ours to hide. */
VkResult profile_create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *info,
                               const VkAllocationCallbacks *allocator, VkDevice *device)
{
    check_enabled(physical, info);
    set_added_features(info, 0);
    VkResult result = NEXT(vkCreateDevice)(physical, info, allocator, device);
    set_added_features(info, enabled);
    return result;
}

bool profile_enabled(enum trait trait)
{
    return enabled >> trait & 1;
}

const struct hook profile_hooks[] = {
    HOOK(vkGetPhysicalDeviceProperties, get_properties),
    HOOK(vkGetPhysicalDeviceProperties2, get_properties_2),
    HOOK(vkGetPhysicalDeviceProperties2KHR, get_properties_2),
    HOOK(vkGetPhysicalDeviceFeatures, get_features),
    HOOK(vkGetPhysicalDeviceFeatures2, get_features_2),
    HOOK(vkGetPhysicalDeviceQueueFamilyProperties, get_queue_families),
    HOOK(vkEnumerateDeviceExtensionProperties, enumerate_extensions),
    {0},
};
