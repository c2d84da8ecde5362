/* The little HTTP that uploading needs. */
#pragma once

#include "os/error.h"
#include "os/text.h"

struct http_address {
    const char *origin; /* such as "https://example.org:8443" */
    const char *path;   /* with no slash at its end */
    bool secure, loopback;
};

/* An http or https URL with no user, query or fragment. Anything else is a usage error. */
bool http_parse(struct arena *arena, const char *url, struct http_address *address, struct error *error);

/* Whether a request may have a `ca_file` on this system. */
bool http_check_ca_file(struct error *error);

struct http_request {
    const struct http_address *address;
    const char *token;   /* or NULL */
    const char *ca_file; /* or NULL for the system's authorities */
    const struct text *json;
    double seconds;
};

struct http_reply {
    long status;        /* 0 where none came, and `failure` says why */
    bool may_pass;      /* of a failure: trying again could help */
    double retry_after; /* seconds, or 0 */
    const char *failure, *body, *location;
};

/* To an address from http_parse. Verifies TLS, and follows no redirect. */
struct http_reply http_post(struct arena *arena, const struct http_request *request);
