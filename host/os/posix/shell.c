#include "os/text.h"

void text_add_shell_word(struct text *text, const char *word)
{
    if (text_is_bare_word(word, "")) {
        text_add(text, word);
        return;
    }
    text_add(text, "'");
    for (; *word; word++) {
        if (*word == '\'')
            text_add(text, "'\\''");
        else
            text_add_bytes(text, word, 1);
    }
    text_add(text, "'");
}
