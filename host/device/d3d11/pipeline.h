/* The buffers and the target of a Direct3D 11 device, and a batch's way through them. For Windows only. */
#pragma once

#include "device/d3d/runtime.h"

#define COBJMACROS
#include <d3d11.h>

struct pipeline;

/* It borrows the device. */
struct pipeline *pipeline_create(ID3D11Device *device, bool computes, struct error *error);
void pipeline_destroy(struct pipeline *pipeline);

bool pipeline_create_shaders(struct pipeline *pipeline, struct staged_program *program, struct error *error);
/* The results start as the slot's outputs, and end in them. */
bool pipeline_run(struct pipeline *pipeline, const struct staged_program *program,
                  const struct staged_slot *slot, size_t items, struct error *error);
