/* Serves requests through libmicrohttpd, with a thread for each connection. */
#pragma once

#include "request.h"

/* Takes over the listening socket. `per_address` limits each client's connections, where it is not 0. Stop
 * it with MHD_stop_daemon. */
struct MHD_Daemon *daemon_start(struct server *server, int socket, unsigned per_address, struct error *error);
