#include "net/transport.h"

static const char reason[] =
    "this rcpcheck was built without upload; install libcurl's development files and "
    "build with -DRCPCHECK_UPLOAD=ON";

bool transport_split_url(struct arena *arena, const char *url, struct url_parts *parts, struct error *error)
{
    (void)arena, (void)url, (void)parts;
    return FAIL_UNFINISHED(error, "%s", reason);
}

bool http_check_ca_file(struct error *error)
{
    return FAIL_UNFINISHED(error, "%s", reason);
}

struct http_reply http_post(struct arena *arena, const struct http_request *request)
{
    (void)arena, (void)request;
    return (struct http_reply){.failure = reason};
}
