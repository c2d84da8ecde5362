#include "os/drivers.h"

#include "base/text.h"
#include "os/file.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

struct paths {
    const char **items;
    size_t count;
};

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_folder(struct arena *arena, const char *path, struct paths *paths)
{
    DIR *folder = opendir(path);
    if (!folder)
        return;
    size_t first = paths->count;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;)
        if (text_matches_glob(entry->d_name, "*.json"))
            *ARENA_APPEND(arena, paths->items, paths->count) =
                arena_printf(arena, "%s/%s", path, entry->d_name);
    closedir(folder);
    if (paths->count > first)
        qsort(paths->items + first, paths->count - first, sizeof *paths->items, compare_paths);
}

/* Each item of `list`, with `suffix`, is a manifest or a folder of them. */
static void add_list(struct arena *arena, const char *list, const char *suffix, struct paths *paths)
{
    for (const char **item = text_split(arena, list, ':'); *item; item++) {
        const char *path = arena_printf(arena, "%s%s", *item, suffix);
        if (os_path_kind(path) == OS_PATH_FILE)
            *ARENA_APPEND(arena, paths->items, paths->count) = path;
        else
            add_folder(arena, path, paths);
    }
}

static const char *variable_or(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

const char **os_driver_manifests(struct arena *arena)
{
    struct paths paths = {0};
    const char *chosen = variable_or("VK_DRIVER_FILES", variable_or("VK_ICD_FILENAMES", NULL));
    if (chosen) {
        add_list(arena, chosen, "", &paths);
    } else {
        const char *home = variable_or("HOME", "");
        const char *roots =
            arena_printf(arena, "%s:%s:/etc:%s:%s",
                         variable_or("XDG_CONFIG_HOME", arena_printf(arena, "%s/.config", home)),
                         variable_or("XDG_CONFIG_DIRS", "/etc/xdg"),
                         variable_or("XDG_DATA_HOME", arena_printf(arena, "%s/.local/share", home)),
                         variable_or("XDG_DATA_DIRS", "/usr/local/share:/usr/share"));
        add_list(arena, variable_or("VK_ADD_DRIVER_FILES", ""), "", &paths);
        add_list(arena, roots, "/vulkan/icd.d", &paths);
    }
    *ARENA_APPEND(arena, paths.items, paths.count) = NULL;
    return paths.items;
}
