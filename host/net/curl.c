#include "net/http.h"

#include "base/version.h"
#include "os/system.h"

#include <curl/curl.h>
#include <string.h>

enum {
    MAX_REPLY_BYTES = 64 << 10,
    CONNECT_SECONDS = 10,
};

/* NULL where the URL has no such part. */
static char *part_of(struct arena *arena, CURLU *url, CURLUPart which)
{
    char *part = NULL;
    char *copy = curl_url_get(url, which, &part, 0) == CURLUE_OK ? arena_text(arena, part) : NULL;
    curl_free(part);
    return copy;
}

/* By its spelling alone: any other name could resolve to anything. */
static bool is_loopback(struct arena *arena, const char *host)
{
    if (text_equal(host, "[::1]") ||
        (strlen(host) == strlen("localhost") && text_contains_any_case(host, "localhost")))
        return true;
    const char **parts = text_split(arena, host, '.');
    size_t count = 0;
    uint64_t number = 0;
    while (parts[count] && text_to_count(parts[count], 255, &number))
        count++;
    return count == 4 && !parts[count] && text_equal(parts[0], "127");
}

static bool read_address(struct arena *arena, CURLU *url, struct http_address *address, struct error *error)
{
    const char *scheme = part_of(arena, url, CURLUPART_SCHEME);
    const char *host = part_of(arena, url, CURLUPART_HOST);
    const char *port = part_of(arena, url, CURLUPART_PORT);
    char *path = part_of(arena, url, CURLUPART_PATH);
    if (!host || !path || !(text_equal(scheme, "http") || text_equal(scheme, "https")))
        return FAIL_USAGE(error, "the server's URL must start with https:// or http://");
    if (part_of(arena, url, CURLUPART_USER) || part_of(arena, url, CURLUPART_PASSWORD))
        return FAIL_USAGE(error, "the server's URL must hold no user or password; set RCPCHECK_TOKEN");
    if (part_of(arena, url, CURLUPART_QUERY) || part_of(arena, url, CURLUPART_FRAGMENT))
        return FAIL_USAGE(error, "the server's URL must hold no '?' or '#'");
    for (size_t length = strlen(path); length && path[length - 1] == '/';)
        path[--length] = '\0';
    *address = (struct http_address){
        arena_printf(arena, "%s://%s%s%s", scheme, host, port ? ":" : "", port ? port : ""), path,
        text_equal(scheme, "https"), is_loopback(arena, host)};
    return true;
}

bool http_parse(struct arena *arena, const char *url, struct http_address *address, struct error *error)
{
    CURLU *parsed = memory_check(curl_url());
    /* The URL is not repeated, as a mistyped one may hold a password. */
    bool ok =
        curl_url_set(parsed, CURLUPART_URL, url, 0) == CURLUE_OK
            ? read_address(arena, parsed, address, error)
            : FAIL_USAGE(error, "the server's URL is not valid; write it as https://HOST[:PORT][/PATH]");
    curl_url_cleanup(parsed);
    return ok;
}

static size_t keep_reply(char *bytes, size_t size, size_t count, void *context)
{
    struct text *body = context;
    if (body->length + size * count > MAX_REPLY_BYTES)
        return 0;
    text_add_bytes(body, bytes, size * count);
    return size * count;
}

static int stop_if_interrupted(void *context, curl_off_t down_total, curl_off_t down, curl_off_t up_total,
                               curl_off_t up)
{
    (void)context, (void)down_total, (void)down, (void)up_total, (void)up;
    return os_interrupted();
}

static bool may_pass(CURLcode code)
{
    return code == CURLE_COULDNT_RESOLVE_HOST || code == CURLE_COULDNT_RESOLVE_PROXY ||
           code == CURLE_COULDNT_CONNECT || code == CURLE_OPERATION_TIMEDOUT || code == CURLE_SEND_ERROR ||
           code == CURLE_RECV_ERROR || code == CURLE_GOT_NOTHING || code == CURLE_PARTIAL_FILE ||
           code == CURLE_SSL_CONNECT_ERROR || code == CURLE_HTTP2 || code == CURLE_HTTP2_STREAM;
}

#define SET(option, value) (code = code ? code : curl_easy_setopt(curl, option, value))

static CURLcode perform(struct arena *arena, CURL *curl, const struct http_request *request,
                        struct text *body, char *message)
{
    const struct http_address *address = request->address;
    struct curl_slist *headers = memory_check(curl_slist_append(NULL, "Content-Type: application/json"));
    if (request->token)
        memory_check(
            curl_slist_append(headers, arena_printf(arena, "Authorization: Bearer %s", request->token)));
    CURLcode code = CURLE_OK;
    SET(CURLOPT_ERRORBUFFER, message);
    SET(CURLOPT_URL, arena_printf(arena, "%s%s", address->origin, address->path));
    SET(CURLOPT_USERAGENT, "rcpcheck/" RCPCHECK_VERSION);
    SET(CURLOPT_HTTPHEADER, headers);
    SET(CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->json->length);
    SET(CURLOPT_POSTFIELDS, text_string(request->json));
    SET(CURLOPT_FOLLOWLOCATION, 0L);
    SET(CURLOPT_SSL_VERIFYPEER, 1L);
    SET(CURLOPT_SSL_VERIFYHOST, 2L);
    SET(CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    SET(CURLOPT_TIMEOUT_MS, (long)(request->seconds * 1000) + 1);
    SET(CURLOPT_WRITEFUNCTION, keep_reply);
    SET(CURLOPT_WRITEDATA, body);
    SET(CURLOPT_XFERINFOFUNCTION, stop_if_interrupted);
    SET(CURLOPT_NOPROGRESS, 0L);
    if (request->ca_file) {
        SET(CURLOPT_CAINFO, request->ca_file);
        bool taken = code == CURLE_OK;
        /* libcurl would trust its built-in folder of authorities too. Some TLS libraries have none. */
        SET(CURLOPT_CAPATH, (const char *)NULL);
        code = code == CURLE_NOT_BUILT_IN && taken ? CURLE_OK : code;
    }
    /* A proxy named by the environment would carry a plain token off this machine. */
    if (address->loopback)
        SET(CURLOPT_PROXY, "");
    code = code ? code : curl_easy_perform(curl);
    curl_slist_free_all(headers);
    return code;
}

static struct http_reply read_reply(struct arena *arena, CURL *curl)
{
    struct http_reply reply = {0};
    curl_off_t retry_after = 0;
    const char *location = NULL;
    if (curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply.status) != CURLE_OK || !reply.status)
        return (struct http_reply){.failure = "the answer is not HTTP"};
    if (curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after) == CURLE_OK && retry_after > 0)
        reply.retry_after = (double)retry_after;
    if (curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &location) == CURLE_OK)
        reply.location = arena_text(arena, location);
    return reply;
}

struct http_reply http_post(struct arena *arena, const struct http_request *request)
{
    if (curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK)
        return (struct http_reply){.failure = "libcurl did not start"};
    CURL *curl = memory_check(curl_easy_init());
    char message[CURL_ERROR_SIZE] = "";
    struct text body = {0};
    CURLcode code = perform(arena, curl, request, &body, message);
    struct http_reply reply = {.may_pass = may_pass(code)};
    /* A write error is keep_reply cutting a long answer short, whose status still counts. */
    if (code == CURLE_OK || code == CURLE_WRITE_ERROR)
        reply = read_reply(arena, curl);
    else if (code == CURLE_ABORTED_BY_CALLBACK)
        reply.failure = "interrupted";
    else
        reply.failure = arena_text(arena, *message ? message : curl_easy_strerror(code));
    reply.body = text_finish(&body, arena);
    curl_easy_cleanup(curl);
    curl_global_cleanup();
    return reply;
}

void http_wait(double seconds)
{
    CURLM *nothing = memory_check(curl_multi_init());
    double end = os_seconds() + seconds;
    while (os_seconds() < end && !os_interrupted() && curl_multi_poll(nothing, NULL, 0, 50, NULL) == CURLM_OK)
        continue;
    curl_multi_cleanup(nothing);
}
