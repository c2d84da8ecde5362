/* The address that the server listens on. */
#pragma once

#include "os/error.h"
#include "os/memory.h"

#include <sys/socket.h>

struct listen_address {
    const char *host; /* as typed */
    struct sockaddr_storage address;
    socklen_t length;
    bool loopback;
};

/* HOST:PORT, with an IPv6 address in brackets. Port 0 takes any free one. */
bool listen_parse(struct arena *arena, const char *text, struct listen_address *address, struct error *error);
/* The listening socket, or -1. */
int listen_open(struct arena *arena, const struct listen_address *address, const char **url,
                struct error *error);
