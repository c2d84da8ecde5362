#include "net/http.h"

static const char reason[] =
    "this rcpcheck was built without upload; install libcurl's development files and "
    "build with -DRCPCHECK_UPLOAD=ON";

bool http_parse(struct arena *arena, const char *url, struct http_address *address, struct error *error)
{
    (void)arena, (void)url, (void)address;
    return FAIL_UNFINISHED(error, "%s", reason);
}

struct http_reply http_post(struct arena *arena, const struct http_request *request)
{
    (void)arena, (void)request;
    return (struct http_reply){.failure = reason};
}

void http_wait(double seconds)
{
    (void)seconds;
}
