/* A terminal here belongs to whoever opened it. */
#include "os/window.h"

const char *os_window_adopt(struct arena *arena)
{
    (void)arena;
    return NULL;
}

void os_window_hold(const char *words)
{
    (void)words;
}
