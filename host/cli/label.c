#include "cli/label.h"

#include <string.h>

enum {
    MAX_LABEL_BYTES = 1024, /* as many as a server takes */
};

bool label_read(const struct arguments *arguments, const char **label, struct error *error)
{
    const char *text = arguments_get(arguments, "label");
    if (!text)
        return true;
    *label = text;
    return strlen(text) <= MAX_LABEL_BYTES ||
           FAIL_USAGE(error, "--label takes at most %d bytes", MAX_LABEL_BYTES);
}
