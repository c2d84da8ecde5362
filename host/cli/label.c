#include "cli/label.h"

#include "result/result.h"

#include <string.h>

bool label_read(const struct arguments *arguments, const char **label, struct error *error)
{
    const char *text = arguments_get(arguments, "label");
    if (!text)
        return true;
    *label = text;
    return strlen(text) <= RESULT_MAX_LABEL_BYTES ||
           FAIL_USAGE(error, "--label takes at most %d bytes", RESULT_MAX_LABEL_BYTES);
}
