#include "base/names.h"

int names_find(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (text_equal(names[i], name))
            return i;
    return -1;
}

bool names_parse(const char *const *names, const char *kind, const char *name, unsigned *index,
                 struct error *error)
{
    int found = names_find(names, name);
    if (found >= 0) {
        *index = (unsigned)found;
        return true;
    }
    struct text choices = {0};
    for (size_t i = 0; names[i]; i++)
        text_join(&choices, ", ", names[i]);
    error_format(error, EXIT_USAGE, "unknown %s '%s'; the choices are: %s", kind, name,
                 text_string(&choices));
    text_free(&choices);
    return false;
}

void names_add_set(struct text *text, const char *const *names, unsigned set, const char *separator)
{
    const char *before = "";
    for (unsigned i = 0; names[i]; i++) {
        if (set & BIT(i)) {
            text_printf(text, "%s%s", before, names[i]);
            before = separator;
        }
    }
}
