/* Keeps any one client from holding the server: deadlines for slow ones, and rates for quick ones. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct watch;

/* The socket must stay open until watch_end. */
struct watch *watch_start(int socket, double deadline);
/* In os_seconds. */
void watch_set(struct watch *watch, double deadline);
void watch_end(struct watch *watch);
/* Shuts down the sockets whose deadlines have passed. */
void watch_sweep(void);

/* Spends one of the client's `per_minute` requests, of which a minute's worth can be saved up. Returns 0, or
 * else the seconds until there is one. */
double rate_spend(const char *client, unsigned per_minute);

/* Counts bytes of bodies held in memory. False, counting nothing, where there is no room. */
bool held_add(size_t bytes);
void held_remove(size_t bytes);

/* A parsed result takes much memory, so few are parsed at once. This waits for a turn. */
void parser_enter(void);
void parser_leave(void);
