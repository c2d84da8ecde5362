/* A shader being written: its tokens and its assembly grow together, so that they can't disagree. */
#pragma once

#include "device/d3d/bytecode.h"

/* Both formats give a mask a bit for each component, and a swizzle two bits for each, with x lowest. */
enum {
    MASK_X = 0x1,
    MASK_Y = 0x2,
    MASK_Z = 0x4,
    MASK_W = 0x8,
    MASK_ALL = 0xf,
    SWIZZLE_NONE = 0xe4,
    SWIZZLE_EACH = 0x55, /* times a component, replicates it */
};

struct listing {
    struct arena *arena;
    uint32_t *words;
    size_t word_count;
    size_t line_start; /* the first token of the line being written */
    struct text line, assembly;
};

void listing_add(struct listing *listing, uint32_t token);
/* Ends the line, with the tokens added since the last as its comment. */
void listing_end_line(struct listing *listing);
/* Adds ".xz" or ".wzxy" to the line; nothing for a full mask, or for a swizzle that changes nothing. */
void listing_add_mask(struct listing *listing, unsigned mask);
void listing_add_swizzle(struct listing *listing, unsigned swizzle);
struct bytecode listing_finish(struct listing *listing, const char *profile);

unsigned swizzle_of(const struct instruction *instruction);
