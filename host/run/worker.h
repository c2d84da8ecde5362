/* The side of a run that loads the driver. */
#pragma once

#include "run/message.h"

/* The argument that makes this executable a worker. */
#define WORKER_ARGUMENT "--worker"

/* Serves one request, given as its line of JSON. */
void worker_serve(const char *request_line, const struct channel *channel);
/* The whole of a child process: serves its parent's request. */
enum exit_code worker_main(void);
