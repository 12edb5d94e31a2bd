/* Keeps every client to a deadline, so that none holds a connection that another needs.
 * libmicrohttpd's own timeout counts idleness only, and overlooks suspended connections.
 *
 * A timer inspects each connection: it drops slow clients and cancels work for those gone. */
#pragma once

#include "server/http/hang_up.h"
#include "server/settings/settings.h"
#include "server/telemetry/metrics.h"

#include <sys/queue.h>
#include <uv.h>

typedef enum phase {
    PHASE_IDLE, /* until a request's headers are complete */
    PHASE_RECEIVING,
    PHASE_WORKING, /* the client waits for us, and has no deadline */
    PHASE_SENDING,
    PHASE_LINGERING
} phase;

typedef struct connection {
    LIST_ENTRY(connection) link;
    struct connections *all;
    int fd;
    phase phase;
    double waiting_since_ms; /* the deadline counts from here */
    uint64_t bytes_acknowledged;
    bool surplus; /* accepted beyond --max-connections */
    bool dropped;
    bool has_unread_body; /* set this when answering early */
    hang_up_probe probe;
    void *request;
} connection;

typedef struct connections {
    uv_timer_t sweep;
    uv_poll_t linger_watch;
    int linger_fd; /* an epoll set; adding to libuv's own would abort when memory runs out */
    const settings *settings;
    traffic *traffic;
    void (*abandon)(void *request); /* the client of a request in PHASE_WORKING has gone */
    LIST_HEAD(, connection) list;
    atomic_bool short_of_memory; /* set this to have the next sweep drop stalled transfers */
    bool draining; /* set this to close connections as soon as they have nothing in hand */
} connections;

bool connections_init(connections *all, uv_loop_t *loop, const settings *chosen, traffic *counts,
                      void (*abandon)(void *));
/* Cancels all work, and drops every client. */
void connections_drop_all(connections *all);

/* NULL if memory ran out. */
connection *connection_open(connections *all, int fd);
/* Call it just before the socket is closed. */
void connection_close(connection *c);

/* False if the connection is one too many, and no other has kept us waiting. */
bool connection_admit(connection *c);
void connection_enter(connection *c, phase next);
/* Extends the deadline by the time that the slowest accepted client needs for these bytes. */
void connection_credit(connection *c, size_t bytes);
