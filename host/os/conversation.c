#include "os/conversation.h"

#include <string.h>

bool conversation_take_line(struct conversation *conversation, struct text *line)
{
    struct text *received = &conversation->received;
    const char *end = received->length ? memchr(received->data, '\n', received->length) : NULL;
    if (!end)
        return false;
    line->length = 0;
    text_add_bytes(line, received->data, (size_t)(end - received->data));
    received->length -= line->length + 1;
    memmove(received->data, end + 1, received->length);
    return true;
}

void conversation_free(struct conversation *conversation)
{
    text_free(&conversation->request);
    text_free(&conversation->received);
}
