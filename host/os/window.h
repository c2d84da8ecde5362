/* The console window that a double click opens for this program alone, and that closes as it ends. */
#pragma once

#include "os/memory.h"

/* NULL unless there is such a window. If there is, moves to a folder where files can be written and will
 * last, and gives its full path, with a separator at the end. */
const char *os_window_adopt(struct arena *arena);
/* Shows the words, and keeps the window open until Enter is pressed. */
void os_window_hold(const char *words);
