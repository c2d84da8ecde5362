/* A growing string, and small helpers for C strings. */
#pragma once

#include "os/compiler.h"
#include "os/memory.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

/* Zero is the empty string. `data` ends in NUL once anything was added. */
struct text {
    char *data;
    size_t length, capacity;
};

void text_add(struct text *text, const char *string);
void text_add_bytes(struct text *text, const void *bytes, size_t length);
void text_printf(struct text *text, const char *format, ...) OS_PRINTF(2, 3);
void text_vprintf(struct text *text, const char *format, va_list arguments) OS_PRINTF(2, 0);
/* Adds `item`, after `separator` unless the text is empty. */
void text_join(struct text *text, const char *separator, const char *item);
/* Adds one word of a command, quoted where it must be: for a POSIX shell, or on Windows for cmd. */
void text_add_shell_word(struct text *text, const char *word);
/* Whether it has only characters that no shell gives a meaning, or those in `also`. */
bool text_is_bare_word(const char *word, const char *also);
/* Adds outside text for a terminal: control characters other than newline and bad UTF-8 become '?'. */
void text_add_printable(struct text *text, const char *string);
/* Never NULL. */
const char *text_string(const struct text *text);
/* Moves the string into the arena, and leaves the text empty. */
char *text_finish(struct text *text, struct arena *arena);
void text_free(struct text *text);

char *arena_printf(struct arena *arena, const char *format, ...) OS_PRINTF(2, 3);

/* Equality, where NULL equals only NULL. */
bool text_equal(const char *a, const char *b);
bool text_equal_any_case(const char *a, const char *b);
bool text_contains_any_case(const char *string, const char *part);
/* `*` matches any run of characters, and `?` one. */
bool text_matches_glob(const char *string, const char *pattern);
/* Every `from` becomes `to`. */
char *text_replace(struct arena *arena, const char *string, const char *from, const char *to);
/* The items of a separated list, trimmed of spaces, with a NULL after the last. */
const char **text_split(struct arena *arena, const char *list, char separator);
/* Decimal digits only, up to `limit`. */
bool text_to_count(const char *string, uint64_t limit, uint64_t *count);
/* The length of the valid UTF-8 character at `string`, or 0. */
size_t text_utf8_length(const char *string);
/* The most bytes of `string`, up to `limit`, that cut no character in two. */
size_t text_utf8_prefix(const char *string, size_t limit);
/* FNV-1a, to tell contents apart. It is no defence against forgery. */
uint64_t text_digest(const void *bytes, size_t length);
