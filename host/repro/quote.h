/* A result comes from anywhere, so its text must stay text wherever a reproducer puts it. */
#pragma once

#include "os/text.h"

/* One line that can't end a C comment or string, or a script's comment, or continue on the next line. */
const char *quote_comment(struct arena *arena, const char *text);
/* Lower-case letters, digits and single dashes, of bounded length and never empty: safe as a file's name. */
const char *quote_file_name(struct arena *arena, const char *text);

/* Markdown: one line of prose, and one line of code. */
const char *quote_prose(struct arena *arena, const char *text);
const char *quote_code(struct arena *arena, const char *text);
/* A fenced block, with an empty line after it. */
void quote_block(struct text *out, const char *language, const char *text);
