#include "bounds.h"
#include "clients.h"
#include "daemon.h"
#include "listen.h"

#include "base/version.h"

#include <getopt.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: rcpcheck-server --db FILE [options]\n\n"
    "Keeps rcpcheck results, and serves pages that compare them.\n\n"
    "  --db FILE                 the SQLite database, made if it is absent\n"
    "  --listen HOST:PORT        port 0 takes any free one (default: 127.0.0.1:8080)\n"
    "  --public-url URL          where a reverse proxy offers this server, such as https://rcp.example.org\n"
    "  --open-uploads            let anyone upload without the token\n"
    "  --rate N                  writes a minute from one client, and ten times as many reads (default: "
    "600)\n"
    "  --client-timeout SECONDS  how long a client may keep the server waiting (default: 10)\n"
    "  --help, --version\n\n"
    "RCPCHECK_TOKEN is the token that uploads and deletions must bring. Beyond loopback, or behind a proxy,\n"
    "the server needs it or --open-uploads.\n";

struct options {
    const char *database, *listen, *public_url;
    const char *message; /* to show, in place of serving */
    bool open_uploads;
    uint64_t rate, seconds;
};

static bool read_count(const char *name, uint64_t most, uint64_t *count, struct error *error)
{
    return (text_to_count(optarg, most, count) && *count) ||
           FAIL_USAGE(error, "--%s takes a whole number from 1 to %.0f, not '%s'", name, (double)most,
                      optarg);
}

static bool read_public_url(struct arena *arena, const char **url, struct error *error)
{
    *url = arena_copy(arena, optarg, strlen(optarg) - text_matches_glob(optarg, "*/"));
    return ((text_matches_glob(*url, "https://*") || text_matches_glob(*url, "http://*")) &&
            is_host_and_port(strchr(*url, '/') + 2)) ||
           FAIL_USAGE(error, "--public-url takes https://HOST[:PORT], with no path, not '%s'", optarg);
}

static bool read_options(struct arena *arena, int argc, char **argv, struct options *options,
                         struct error *error)
{
    static const struct option known[] = {
        {"db", required_argument, NULL, 'd'},
        {"listen", required_argument, NULL, 'l'},
        {"public-url", required_argument, NULL, 'p'},
        {"open-uploads", no_argument, NULL, 'o'},
        {"rate", required_argument, NULL, 'r'},
        {"client-timeout", required_argument, NULL, 't'},
        {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},
        {0},
    };
    bool ok = true;
    for (int letter; ok && (letter = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        if (letter == 'd')
            options->database = optarg;
        else if (letter == 'l')
            options->listen = optarg;
        else if (letter == 'p')
            ok = read_public_url(arena, &options->public_url, error);
        else if (letter == 'o')
            options->open_uploads = true;
        else if (letter == 'r')
            ok = read_count("rate", 100000000, &options->rate, error);
        else if (letter == 't')
            ok = read_count("client-timeout", 3600, &options->seconds, error);
        else if (letter == 'h' || letter == 'v')
            options->message = letter == 'h' ? usage : "rcpcheck-server " RCPCHECK_VERSION "\n";
        else
            ok = FAIL_USAGE(error, "'%s' %s; see --help", argv[optind - 1],
                            letter == ':' ? "needs a value" : "is no option");
    }
    return ok && (optind == argc || FAIL_USAGE(error, "'%s' is no option; see --help", argv[optind])) &&
           (options->database || options->message || FAIL_USAGE(error, "give --db FILE; see --help"));
}

static bool set_access(const struct options *options, bool exposed, struct server *server,
                       struct error *error)
{
    const char *token = getenv("RCPCHECK_TOKEN");
    server->token = token && *token ? token : NULL;
    server->open_uploads = options->open_uploads || !server->token;
    for (const char *c = server->token; c && *c; c++)
        if (*c <= ' ' || *c > '~')
            return FAIL_USAGE(error, "RCPCHECK_TOKEN: a token is one word of printable ASCII");
    return !exposed || server->token || options->open_uploads ||
           FAIL_USAGE(error, "others can reach %s, so set a token in RCPCHECK_TOKEN, or give --open-uploads",
                      options->public_url ? options->public_url : options->listen);
}

static bool say(const char *words, struct error *error)
{
    return (fputs(words, stdout) >= 0 && fflush(stdout) == 0) ||
           FAIL_UNFINISHED(error, "can't write the output");
}

static bool serve(struct arena *arena, const struct listen_address *address, struct server *server,
                  struct error *error)
{
    int listener = listen_open(arena, address, &server->own_url, error);
    /* Behind a proxy, and on loopback, all clients have one address. */
    unsigned per_address = address->loopback || server->public_url ? 0 : MAX_CONNECTIONS_EACH;
    os_catch_interrupts();
    struct MHD_Daemon *daemon = listener < 0 ? NULL : daemon_start(server, listener, per_address, error);
    if (!daemon)
        return false;
    bool ok = say(arena_printf(arena, "Listening on %s\n", server->own_url), error);
    while (ok && !os_interrupted()) {
        (void)poll(NULL, 0, 100);
        watch_sweep();
    }
    MHD_stop_daemon(daemon);
    return ok;
}

static bool run(struct arena *arena, int argc, char **argv, struct error *error)
{
    struct options options = {.listen = "127.0.0.1:8080", .rate = 600, .seconds = 10};
    if (!read_options(arena, argc, argv, &options, error))
        return false;
    if (options.message)
        return say(options.message, error);
    struct listen_address address;
    struct server server = {.public_url = options.public_url,
                            .writes_per_minute = (unsigned)options.rate,
                            .client_seconds = (double)options.seconds};
    if (!listen_parse(arena, options.listen, &address, error) ||
        !set_access(&options, !address.loopback || options.public_url, &server, error) ||
        !catalog_load(arena, &server.catalog, error))
        return false;
    server.store = store_open(options.database, error);
    if (!server.store)
        return false;
    bool ok = serve(arena, &address, &server, error);
    store_close(server.store);
    return ok;
}

int main(int argc, char **argv)
{
    os_start(&argc, &argv);
    struct arena arena = {0};
    struct error error = {0};
    bool ok = run(&arena, argc, argv, &error);
    if (!ok)
        (void)fprintf(stderr, "rcpcheck-server: %s\n", error.message);
    arena_free(&arena);
    return ok ? EXIT_SUCCESS : (int)error.code;
}
