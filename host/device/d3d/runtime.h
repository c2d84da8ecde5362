/* Loading a Direct3D runtime by name, and finding out whose it is. For Windows only. */
#pragma once

#include "device/d3d/staging.h"
#include "os/windows/win32.h"

struct runtime_library {
    HMODULE module;
    void (*function)(void);
};

/* Windows looks beside the executable first. The library stays loaded, as drivers' threads may outlive it. */
bool runtime_load(const char *file, const char *function, struct runtime_library *library,
                  struct error *error);
/* Completes a device from the library that answered. Its API, name and IDs are as the runtime gave them. */
void runtime_describe(struct arena *arena, HMODULE module, struct device *device);
/* Such as "31.0.15.3623". */
const char *runtime_version_text(struct arena *arena, uint64_t version);

bool runtime_check(HRESULT result, const char *call, struct error *error);
/* Calls a COM method, and fails with its name. */
#define RUNTIME_CALL(error, object, method, ...)                                                             \
    runtime_check((object)->lpVtbl->method(object, __VA_ARGS__), #method, error)

/* Of any COM object, or NULL. */
void runtime_release(void *object);
/* For `struct backend`. */
void runtime_program_destroy(struct program *program);
