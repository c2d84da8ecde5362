/* VK_KHR_pipeline_executable_properties. */
#include "device/vulkan/internal.h"

#include <string.h>

enum {
    LISTING_LIMIT = 32768, /* of each representation, so that a result stays small */
};

static bool add_executable(struct arena *scratch, struct text *text, const struct gpu_program *program,
                           uint32_t index, struct error *error)
{
    VkDevice device = program->gpu->device;
    VkPipelineExecutableInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                        .pipeline = program->pipeline,
                                        .executableIndex = index};
    uint32_t count = 0;
    if (!VK_OK(vkGetPipelineExecutableInternalRepresentationsKHR, device, &info, &count, NULL))
        return false;
    VkPipelineExecutableInternalRepresentationKHR *forms = arena_alloc(scratch, count, sizeof *forms);
    for (uint32_t i = 0; i < count; i++)
        forms[i].sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INTERNAL_REPRESENTATION_KHR;
    if (!VK_OK(vkGetPipelineExecutableInternalRepresentationsKHR, device, &info, &count, forms))
        return false;
    for (uint32_t i = 0; i < count; i++)
        forms[i].pData = arena_alloc(scratch, forms[i].dataSize + 1, 1);
    if (!VK_OK(vkGetPipelineExecutableInternalRepresentationsKHR, device, &info, &count, forms))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        const char *listing = forms[i].pData;
        size_t length = text_utf8_prefix(listing, LISTING_LIMIT);
        if (forms[i].isText)
            text_printf(text, "--- executable %u: %.*s ---\n%.*s%s\n", index, (int)sizeof forms[i].name,
                        forms[i].name, (int)length, listing, listing[length] ? "\n(cut here)" : "");
    }
    return true;
}

const char *gpu_disassemble(struct arena *arena, const struct program *common)
{
    struct gpu_program *program = &(struct gpu_program){0};
    *program = *(const struct gpu_program *)common;
    struct gpu *gpu = program->gpu;
    if (!gpu->adapter->features.executables.pipelineExecutableInfo)
        return NULL;
    /* A listing is an extra, so a failure here only means that there is none. */
    struct error *error = &(struct error){0};
    if (!gpu_pipeline_create(program, VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR, error))
        return NULL;
    VkPipelineInfoKHR info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, .pipeline = program->pipeline};
    uint32_t count = 0;
    struct arena scratch = {0};
    struct text text = {0};
    bool ok = VK_OK(vkGetPipelineExecutablePropertiesKHR, gpu->device, &info, &count, NULL);
    for (uint32_t i = 0; ok && i < count; i++)
        ok = add_executable(&scratch, &text, program, i, error);
    arena_free(&scratch);
    vkDestroyPipeline(gpu->device, program->pipeline, NULL);
    return text.length ? text_finish(&text, arena) : NULL;
}
