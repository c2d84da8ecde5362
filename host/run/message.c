#include "run/message.h"

#include <string.h>

const char *message_pack(struct arena *arena, const void *bytes, size_t length)
{
    const unsigned char *from = bytes;
    char *data = arena_alloc(arena, 2 * length + 1, 1);
    for (size_t i = 0; i < length; i++) {
        data[2 * i] = (char)('a' + (from[i] >> 4));
        data[2 * i + 1] = (char)('a' + (from[i] & 15));
    }
    return data;
}

void *message_unpack(struct arena *arena, const char *data, size_t *length)
{
    *length = data ? strlen(data) / 2 : 0;
    unsigned char *bytes = arena_alloc(arena, *length + 1, 1);
    for (size_t i = 0; i < *length; i++)
        bytes[i] = (unsigned char)((data[2 * i] - 'a') * 16 + data[2 * i + 1] - 'a');
    return bytes;
}
