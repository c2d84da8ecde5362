#include "os/memory.h"

#include "os/error.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two words, so that what follows keeps malloc's alignment. */
struct arena_block {
    struct arena_block *next;
    size_t size;
};

void *memory_check(void *memory)
{
    if (memory)
        return memory;
    (void)fputs("rcpcheck: out of memory\n", stderr);
    exit(EXIT_UNFINISHED);
}

static size_t checked_size(size_t count, size_t size)
{
    if (size && count > (SIZE_MAX - sizeof(struct arena_block)) / size)
        memory_check(NULL);
    return count && size ? count * size : 1;
}

void *memory_alloc(size_t count, size_t size)
{
    return memory_check(calloc(1, checked_size(count, size)));
}

void *memory_resize(void *memory, size_t count, size_t size)
{
    return memory_check(realloc(memory, checked_size(count, size)));
}

void *arena_alloc(struct arena *arena, size_t count, size_t size)
{
    size_t bytes = checked_size(count, size);
    struct arena_block *block = memory_alloc(1, sizeof *block + bytes);
    *block = (struct arena_block){arena->blocks, bytes};
    arena->blocks = block;
    return block + 1;
}

char *arena_copy(struct arena *arena, const char *text, size_t length)
{
    char *copy = arena_alloc(arena, length + 1, 1);
    if (length)
        memcpy(copy, text, length);
    return copy;
}

char *arena_text(struct arena *arena, const char *text)
{
    return text ? arena_copy(arena, text, strlen(text)) : NULL;
}

void *arena_grow(struct arena *arena, void *items, size_t count, size_t size)
{
    if (items && ((struct arena_block *)items - 1)->size >= (count + 1) * size) {
        memset((char *)items + count * size, 0, size);
        return items;
    }
    void *grown = arena_alloc(arena, 2 * count + 1, size);
    if (items)
        memcpy(grown, items, count * size);
    return grown;
}

void arena_adopt(struct arena *arena, struct arena *from)
{
    while (from->blocks) {
        struct arena_block *block = from->blocks;
        from->blocks = block->next;
        block->next = arena->blocks;
        arena->blocks = block;
    }
}

void arena_free(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *next = arena->blocks->next;
        free(arena->blocks);
        arena->blocks = next;
    }
}
