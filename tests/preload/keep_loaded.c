/* Linked into the sanitized executable. LeakSanitizer can tell a driver's memory from ours only while the
 * driver is loaded, and Debian 12's Vulkan loader has no setting to keep it so. */
#include <dlfcn.h>

int dlclose(void *handle)
{
    (void)handle;
    return 0;
}
