/* VK_KHR_pipeline_executable_properties: one executable, with a long intermediate listing, machine code
 * and a binary. */
#include "layer.h"

#include <stdio.h>
#include <string.h>

/* With markup, an escape and a stray byte, since a driver's text is not to be trusted. */
static const char TEXT[] = "v_rcp_f32 v0, v1 ; <b>&\"fake\"</b> \x1b[31m \xff\ns_endpgm";

enum {
    FORM_COUNT = 3,
};

static VkPipeline captured;

void listing_note_pipeline(VkPipeline pipeline, VkPipelineCreateFlags flags)
{
    if (flags & VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR)
        captured = pipeline;
}

static VkResult get_executables(VkDevice device, const VkPipelineInfoKHR *info, uint32_t *count,
                                VkPipelineExecutablePropertiesKHR *executables)
{
    (void)device;
    (void)info;
    require(profile_enabled(TRAIT_DISASSEMBLY), "pipelineExecutableInfo is not enabled");
    MAY_REFUSE(vkGetPipelineExecutablePropertiesKHR);
    if (executables && !*count)
        return VK_INCOMPLETE;
    if (executables)
        *executables = (VkPipelineExecutablePropertiesKHR){
            executables->sType, executables->pNext, VK_SHADER_STAGE_ALL, "Shader", "All stages", 1};
    *count = 1;
    return VK_SUCCESS;
}

static bool fill_form(VkPipelineExecutableInternalRepresentationKHR *form, uint32_t index)
{
    /* Each is its `bytes`, as many times as `copies` says, and a zero. */
    static const struct {
        const char *name, *bytes;
        size_t copies;
        bool text;
    } forms[FORM_COUNT] = {
        {"IR", "load_const\n", 10000, true}, {"Assembly", TEXT, 1, true}, {"Binary", "not text", 1, false}};
    size_t length = strlen(forms[index].bytes);
    size_t size = length * forms[index].copies + 1;
    (void)snprintf(form->name, sizeof form->name, "%s", forms[index].name);
    (void)snprintf(form->description, sizeof form->description, "Made up by the test layer");
    form->isText = forms[index].text;
    form->dataSize = form->pData && form->dataSize < size ? form->dataSize : size;
    for (size_t i = 0; form->pData && i < form->dataSize; i++)
        ((char *)form->pData)[i] = forms[index].bytes[i + 1 < size ? i % length : length];
    return form->dataSize == size;
}

static VkResult get_forms(VkDevice device, const VkPipelineExecutableInfoKHR *info, uint32_t *count,
                          VkPipelineExecutableInternalRepresentationKHR *forms)
{
    (void)device;
    require(info->pipeline == captured && info->executableIndex == 0, "no such executable was captured");
    MAY_REFUSE(vkGetPipelineExecutableInternalRepresentationsKHR);
    *count = forms && *count < FORM_COUNT ? *count : FORM_COUNT;
    bool whole = *count == FORM_COUNT;
    for (uint32_t i = 0; forms && i < *count; i++)
        whole &= fill_form(&forms[i], i);
    return whole ? VK_SUCCESS : VK_INCOMPLETE;
}

const struct hook listing_hooks[] = {
    HOOK(vkGetPipelineExecutablePropertiesKHR, get_executables),
    HOOK(vkGetPipelineExecutableInternalRepresentationsKHR, get_forms),
    {0},
};
