#include "listen.h"

#include "os/text.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

static bool is_loopback(const struct sockaddr_storage *address)
{
    if (address->ss_family == AF_INET6)
        return IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)address)->sin6_addr);
    return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

bool listen_parse(struct arena *arena, const char *text, struct listen_address *address, struct error *error)
{
    const char *colon = strrchr(text, ':');
    uint64_t port = 0;
    if (!colon || colon == text || !text_to_count(colon + 1, UINT16_MAX, &port))
        return FAIL_USAGE(error, "--listen takes HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, not '%s'",
                          text);
    size_t length = (size_t)(colon - text);
    *address = (struct listen_address){.host = arena_copy(arena, text, length)};
    const char *host =
        text_matches_glob(address->host, "[*]") ? arena_copy(arena, text + 1, length - 2) : address->host;
    struct addrinfo *found = NULL;
    int code = getaddrinfo(host, colon + 1, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (code)
        return FAIL_USAGE(error, "--listen: %s: %s", host, gai_strerror(code));
    memcpy(&address->address, found->ai_addr, found->ai_addrlen);
    address->length = found->ai_addrlen;
    address->loopback = is_loopback(&address->address);
    freeaddrinfo(found);
    return true;
}

int listen_open(struct arena *arena, const struct listen_address *address, const char **url,
                struct error *error)
{
    struct sockaddr_storage bound = address->address;
    socklen_t length = address->length;
    char port[NI_MAXSERV];
    int listener = socket(bound.ss_family, SOCK_STREAM, 0);
    if (listener >= 0 && !setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) &&
        !bind(listener, (struct sockaddr *)&bound, length) && !listen(listener, SOMAXCONN) &&
        !getsockname(listener, (struct sockaddr *)&bound, &length) &&
        !getnameinfo((struct sockaddr *)&bound, length, NULL, 0, port, sizeof port, NI_NUMERICSERV)) {
        *url = arena_printf(arena, "http://%s:%s", address->host, port);
        return listener;
    }
    error_format(error, EXIT_UNFINISHED, "can't listen on %s: %s", address->host, strerror(errno));
    if (listener >= 0)
        close(listener);
    return -1;
}
