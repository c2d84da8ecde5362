#include "clients.h"

#include "bounds.h"
#include "os/system.h"
#include "os/text.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/socket.h>

enum {
    RATE_BUCKETS = 1 << 16,
};

struct watch {
    LIST_ENTRY(watch) link;
    int socket;
    double deadline;
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t parser_left = PTHREAD_COND_INITIALIZER;
static LIST_HEAD(watches, watch) watches = LIST_HEAD_INITIALIZER(watches);
/* When each bucket will be full again. Clients that hash alike share one, which bounds the memory. */
static double refilled[RATE_BUCKETS];
static size_t held;
static unsigned parsers;

struct watch *watch_start(int socket, double deadline)
{
    struct watch *watch = memory_alloc(1, sizeof *watch);
    *watch = (struct watch){.socket = socket, .deadline = deadline};
    pthread_mutex_lock(&lock);
    LIST_INSERT_HEAD(&watches, watch, link);
    pthread_mutex_unlock(&lock);
    return watch;
}

void watch_set(struct watch *watch, double deadline)
{
    pthread_mutex_lock(&lock);
    watch->deadline = deadline;
    pthread_mutex_unlock(&lock);
}

void watch_end(struct watch *watch)
{
    pthread_mutex_lock(&lock);
    LIST_REMOVE(watch, link);
    pthread_mutex_unlock(&lock);
    free(watch);
}

void watch_sweep(void)
{
    pthread_mutex_lock(&lock);
    double now = os_seconds();
    for (const struct watch *watch = LIST_FIRST(&watches); watch; watch = LIST_NEXT(watch, link))
        if (watch->deadline < now)
            (void)shutdown(watch->socket, SHUT_RDWR); /* it fails only if the client has gone */
    pthread_mutex_unlock(&lock);
}

double rate_spend(const char *client, unsigned per_minute)
{
    double *bucket = &refilled[text_digest(client, strlen(client)) % RATE_BUCKETS];
    pthread_mutex_lock(&lock);
    double now = os_seconds();
    double debt = fmax(*bucket - now, 0) + 60.0 / per_minute;
    if (debt <= 60)
        *bucket = now + debt;
    pthread_mutex_unlock(&lock);
    return fmax(debt - 60, 0);
}

bool held_add(size_t bytes)
{
    pthread_mutex_lock(&lock);
    bool fits = held + bytes <= MAX_HELD_BYTES;
    held += fits ? bytes : 0;
    pthread_mutex_unlock(&lock);
    return fits;
}

void held_remove(size_t bytes)
{
    pthread_mutex_lock(&lock);
    held -= bytes;
    pthread_mutex_unlock(&lock);
}

void parser_enter(void)
{
    pthread_mutex_lock(&lock);
    while (parsers == MAX_PARSERS)
        pthread_cond_wait(&parser_left, &lock);
    parsers++;
    pthread_mutex_unlock(&lock);
}

void parser_leave(void)
{
    pthread_mutex_lock(&lock);
    parsers--;
    pthread_cond_signal(&parser_left);
    pthread_mutex_unlock(&lock);
}
