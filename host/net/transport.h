/* What http.c needs of the system's HTTP library. The build takes curl.c, winhttp.c or absent.c, each of
 * which also has http_post. Only net/ uses this. */
#pragma once

#include "net/http.h"

enum {
    MAX_REPLY_BYTES = 64 << 10,
    CONNECT_SECONDS = 10,
};

struct url_parts {
    const char *scheme, *host; /* NULL in what is no URL; an IPv6 address keeps its brackets */
    const char *port;          /* or NULL */
    char *path;
    bool has_login, has_query; /* a user or password; a query or fragment */
};

/* Fails only where the library can't be had. */
bool transport_split_url(struct arena *arena, const char *url, struct url_parts *parts, struct error *error);
