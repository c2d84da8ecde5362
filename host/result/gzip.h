/* The gzip form of a result's file. */
#pragma once

#include "os/error.h"
#include "os/text.h"

/* Replaces gzip data with what it holds, and refuses more than `limit` bytes of that. Other bytes stay. */
bool gzip_unpack(struct text *bytes, size_t limit, struct error *error);
/* Replaces the bytes with their gzip form. */
bool gzip_pack(struct text *bytes, struct error *error);
