/* VK_KHR_pipeline_executable_properties: one executable, with a text and a binary representation. */
#include "layer.h"

#include <stdio.h>
#include <string.h>

/* With markup, an escape and a stray byte, since a driver's text is not to be trusted. */
static const char TEXT[] = "v_rcp_f32 v0, v1 ; <b>&\"fake\"</b> \x1b[31m \xff\ns_endpgm";
static const char BINARY[] = "not text";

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

static bool fill_form(VkPipelineExecutableInternalRepresentationKHR *form, bool text)
{
    size_t size = text ? sizeof TEXT : sizeof BINARY;
    (void)snprintf(form->name, sizeof form->name, "%s", text ? "Assembly" : "Binary");
    (void)snprintf(form->description, sizeof form->description, "Made up by the test layer");
    form->isText = text;
    form->dataSize = form->pData && form->dataSize < size ? form->dataSize : size;
    if (form->pData)
        memcpy(form->pData, text ? TEXT : BINARY, form->dataSize);
    return form->dataSize == size;
}

static VkResult get_forms(VkDevice device, const VkPipelineExecutableInfoKHR *info, uint32_t *count,
                          VkPipelineExecutableInternalRepresentationKHR *forms)
{
    (void)device;
    require(info->pipeline == captured && info->executableIndex == 0, "no such executable was captured");
    MAY_REFUSE(vkGetPipelineExecutableInternalRepresentationsKHR);
    *count = forms && *count < 2 ? *count : 2;
    bool whole = *count == 2;
    for (uint32_t i = 0; forms && i < *count; i++)
        whole &= fill_form(&forms[i], i == 0);
    return whole ? VK_SUCCESS : VK_INCOMPLETE;
}

const struct hook listing_hooks[] = {
    HOOK(vkGetPipelineExecutablePropertiesKHR, get_executables),
    HOOK(vkGetPipelineExecutableInternalRepresentationsKHR, get_forms),
    {0},
};
