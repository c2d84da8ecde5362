#include "os/windows/win32.h"

#include "os/text.h"

#include <wchar.h>

/* Neither conversion can fail: what is not valid becomes U+FFFD. */
wchar_t *win32_wide(struct arena *arena, const char *utf8)
{
    int size = MultiByteToWideChar(CP_UTF8, 0, utf8, -1, NULL, 0);
    wchar_t *wide = arena_alloc(arena, (size_t)size + 1, sizeof *wide);
    (void)MultiByteToWideChar(CP_UTF8, 0, utf8, -1, wide, size);
    return wide;
}

char *win32_utf8(struct arena *arena, const wchar_t *wide)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *utf8 = arena_alloc(arena, (size_t)size + 1, 1);
    (void)WideCharToMultiByte(CP_UTF8, 0, wide, -1, utf8, size, NULL, NULL);
    return utf8;
}

const char *win32_reason(struct arena *arena, DWORD code)
{
    wchar_t words[512];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, NULL, code, 0,
                                  words, COUNT_OF(words), NULL);
    while (length && wcschr(L". \r\n", words[length - 1]))
        words[--length] = L'\0';
    return length ? win32_utf8(arena, words) : arena_printf(arena, "Windows error %lu", code);
}

const char *win32_wine_version(void)
{
    void (*found)(void) = (void (*)(void))GetProcAddress(GetModuleHandleW(L"ntdll.dll"), "wine_get_version");
    return found ? ((const char *(*)(void))found)() : NULL;
}
