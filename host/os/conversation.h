/* The bytes on their way to and from a child, as every system keeps them. Only os/ uses this. */
#pragma once

#include "os/text.h"

struct conversation {
    struct text request; /* sent as the child takes it, so that one stuck at its start can't block us */
    size_t sent;
    struct text received;
};

/* Moves the first whole line that was received into `line`. */
bool conversation_take_line(struct conversation *conversation, struct text *line);
void conversation_free(struct conversation *conversation);
