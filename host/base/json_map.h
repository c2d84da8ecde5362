/* Maps structs to JSON and back. One table of fields serves writing, reading and validation. */
#pragma once

#include "base/json_text.h"

#include <stddef.h>

enum json_type {
    JSON_BOOL,     /* bool */
    JSON_COUNT,    /* uint64_t, a whole number up to 2^53 */
    JSON_UNSIGNED, /* unsigned */
    JSON_NUMBER,   /* double, finite */
    JSON_TEXT,     /* const char *; NULL is null */
    JSON_BITS,     /* uint64_t as "0x...", as wide as the enclosing shape's hex_digits */
    JSON_DIGEST,   /* uint64_t as "0x" and 16 digits */
    JSON_ENUM,     /* an enum, by name; `detail` is its names */
    JSON_SET,      /* unsigned bits, as a list of names; `detail` is the names */
    JSON_OBJECT,   /* a struct; `detail` is its json_shape */
    JSON_RAW,      /* const char *, holding the text of any JSON value */
    JSON_CUSTOM,   /* `detail` is a json_codec */
};

enum json_flag {
    JSON_REQUIRED = 1,   /* reading fails without it */
    JSON_OMIT_EMPTY = 2, /* not written while all its bytes are zero, or its list is empty */
    JSON_IS_LIST = 4,
    JSON_IS_POINTER = 8,
};

struct json_field {
    const char *name;
    enum json_type type;
    unsigned flags;
    size_t offset, size; /* of a list: its pointer's offset, and the size of one element */
    size_t count_offset; /* of a list's size_t count */
    const void *detail;
};

struct json_shape {
    const struct json_field *fields; /* a NULL name ends them */
    /* Optional: the width of JSON_BITS in and below this object. It sees the fields read so far. */
    unsigned (*hex_digits)(const void *object);
};

struct json_codec {
    cJSON *(*write)(const void *value);
    bool (*read)(struct arena *arena, const cJSON *json, void *value, struct error *error);
};

#define JSON_FIELD(owner, name, member, type, flags, detail)                                                 \
    {                                                                                                        \
        name, type, flags, offsetof(owner, member), sizeof(((owner *)0)->member), 0, detail                  \
    }
#define JSON_LIST(owner, name, member, count, type, flags, detail)                                           \
    {                                                                                                        \
        name, type, (flags) | JSON_IS_LIST, offsetof(owner, member), sizeof(*((owner *)0)->member),          \
            offsetof(owner, count), detail                                                                   \
    }

/* A pointer to a struct, left out while it is NULL. */
#define JSON_OPTIONAL(owner, name, member, shape)                                                            \
    {                                                                                                        \
        name, JSON_OBJECT, JSON_IS_POINTER, offsetof(owner, member), sizeof(*((owner *)0)->member), 0, shape \
    }

enum json_unknown {
    JSON_IGNORE_UNKNOWN,
    JSON_REFUSE_UNKNOWN, /* for files that people write, where a typo would drop a field */
};

/* A finite number, printed so that it reads back exactly. */
cJSON *json_number(double number);
/* The tree is for printing, not for json_read. The caller deletes it. */
cJSON *json_write(const struct json_shape *shape, const void *object);
/* Adds `item` to an array, or to an object under `name`, which is not copied. */
void json_attach(cJSON *parent, const char *name, cJSON *item);

/* Absent fields keep the value they had. An error names the place, such as "cases[3].op". */
bool json_read(struct arena *arena, const struct json_shape *shape, const cJSON *json,
               enum json_unknown unknown, void *object, struct error *error);
/* Reads a file that is built in, refusing unknown fields. */
bool json_read_embedded(struct arena *arena, const struct json_shape *shape, const char *path, void *object,
                        struct error *error);
