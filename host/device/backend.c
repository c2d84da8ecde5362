#include "device/backend.h"

const struct backend *backend_of(enum api api)
{
    static const struct backend *const backends[] = {
        [API_VULKAN] = &backend_vulkan, [API_D3D9] = &backend_d3d9, [API_D3D11] = &backend_d3d11};
    return backends[api]->list ? backends[api] : NULL;
}
