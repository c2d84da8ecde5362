/* The one decoder of users' text. It takes UTF-8, UTF-16, UTF-32 and Windows-1252, with any line ends, and
 * gives UTF-8 with "\n", no byte-order mark and no NUL. */
#pragma once

#include "os/error.h"
#include "os/text.h"

/* Zero is ready for the start of a file. */
struct decoder {
    unsigned unit; /* bytes in a code unit, once known */
    bool big_endian;
    uint32_t previous; /* character */
    size_t lines;      /* that have ended */
    /* Windows-1252 has few words with many accents in a row, where other code pages have little else. */
    unsigned foreign_run;
    bool run_is_legacy;
    size_t foreign_line; /* the first with such a run, or 0 */
};

/* Adds the next part of a file to `text`, and sets `*used`. Unless the part is the `last`, up to three bytes
 * are left for the next call. The first part decides the encoding, and should be 128 bytes or the whole. */
bool decoder_add(struct decoder *decoder, const void *bytes, size_t length, bool last, size_t *used,
                 struct text *text, struct error *error);

/* For text of which every word counts, so it refuses what looks like another code page. */
bool decode_bytes(const void *bytes, size_t length, struct text *text, struct error *error);
/* Refuses a file of over `limit` bytes. "-" is standard input. An error names the file. */
bool decode_file(const char *path, size_t limit, struct text *text, struct error *error);
/* Whether the first bytes of a file can be those of text. */
bool decode_is_text(const void *bytes, size_t length);
