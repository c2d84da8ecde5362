#include "os/text.h"

#include <string.h>

/* cmd has no way to quote a quotation mark or a line's end. No path holds either, and GLSL has no strings. */
static char quotable(char c)
{
    return (char)(c == '"' ? '\'' : c == '\n' || c == '\r' ? ' ' : c);
}

/* cmd reads the word first, and then CommandLineToArgvW. */
void text_add_shell_word(struct text *text, const char *word)
{
    if (text_is_bare_word(word, "\\")) {
        text_add(text, word);
        return;
    }
    text_add(text, "\"");
    while (*word) {
        size_t backslashes = strspn(word, "\\");
        char next = word[backslashes];
        text_add_bytes(text, word, backslashes);
        if (next == '%' || !next) /* before a quotation mark, backslashes count in pairs */
            text_add_bytes(text, word, backslashes);
        if (next == '%') /* cmd expands %NAME% even in quotes, but no variable is called "NAME" */
            text_add(text, "\"%\"");
        else if (next)
            text_add_bytes(text, &(char){quotable(next)}, 1);
        word += backslashes + (next != 0);
    }
    text_add(text, "\"");
}
