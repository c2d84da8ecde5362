#include "inputs/list_file.h"

#include "numeric/value_parse.h"
#include "os/file.h"

#include <string.h>

bool list_file_read(struct arena *arena, const char *path, const struct format *format, uint64_t **values,
                    size_t *count, struct error *error)
{
    struct text text = {0};
    struct arena scratch = {0};
    bool ok = os_file_read(path, 64 << 20, &text, error);
    const char **lines = text_split(&scratch, text_string(&text), '\n');
    *values = NULL;
    *count = 0;
    for (size_t i = 0; ok && lines[i]; i++) {
        const char *word = arena_copy(&scratch, lines[i], strcspn(lines[i], "#\r"));
        if (*word && !value_parse(format, word, ARENA_APPEND(arena, *values, *count), error))
            ok = FAIL_IN(error, "%s:%zu", path, i + 1);
    }
    text_free(&text);
    arena_free(&scratch);
    return ok && (*count || FAIL_USAGE(error, "%s holds no values", path));
}
