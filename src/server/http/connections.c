#include "server/http/connections.h"

#include "base/clock.h"
#include "server/http/peer.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

enum { SWEEP_MS = 25, SLOWEST_BYTES_PER_MS = 8, CROWDED_PATIENCE_MS = 100, STALLED_MS = 2000 };

/* Only shuts the socket down. libmicrohttpd, or discard_unread(), sees that and closes it. */
static void drop(connection *c) {
    shutdown(c->fd, SHUT_RDWR);
    c->dropped = true;
    c->all->traffic->connections--;
    c->all->traffic->slow_clients += c->phase != PHASE_IDLE;
}

static bool make_room(connections *all) {
    while (all->traffic->connections > all->settings->connections) {
        connection *slowest = NULL;
        double since = clock_ms() - CROWDED_PATIENCE_MS;
        for (connection *c = LIST_FIRST(&all->list); c; c = LIST_NEXT(c, link)) {
            if (!c->dropped && c->phase != PHASE_WORKING && c->waiting_since_ms < since) {
                slowest = c;
                since = c->waiting_since_ms;
            }
        }
        if (!slowest) {
            return false;
        }
        drop(slowest);
    }
    return true;
}

static double patience_ms(const connection *c, bool pressed) {
    double usual = c->all->settings->client_timeout_ms;
    if (c->phase == PHASE_IDLE && !c->all->draining) {
        return usual;
    }
    if (c->phase == PHASE_IDLE && !peer_spoke_last(c->fd)) { /* or else headers are arriving */
        return CROWDED_PATIENCE_MS;
    }
    return pressed ? fmin(usual, STALLED_MS) : usual;
}

static void inspect(connection *c, double now, bool pressed) {
    if (c->phase == PHASE_WORKING) {
        if (hang_up_detected(&c->probe, c->fd, now)) {
            c->all->abandon(c->request);
        }
        return;
    }
    if (c->phase == PHASE_SENDING) {
        uint64_t acknowledged = peer_bytes_acknowledged(c->fd);
        connection_credit(c, acknowledged - c->bytes_acknowledged);
        c->bytes_acknowledged = acknowledged;
    }
    if (now - c->waiting_since_ms > patience_ms(c, pressed)) {
        drop(c);
    }
}

static void sweep(uv_timer_t *timer) {
    connections *all = timer->data;
    double now = clock_ms();
    bool pressed = atomic_exchange(&all->short_of_memory, false) || all->draining;
    for (connection *c = LIST_FIRST(&all->list); c; c = LIST_NEXT(c, link)) {
        if (!c->dropped) {
            inspect(c, now, pressed);
        }
    }
    make_room(all);
}

static void forget(connection *c) {
    connections *all = c->all;
    all->traffic->connections -= !c->dropped;
    LIST_REMOVE(c, link);
    free(c);
    if (LIST_EMPTY(&all->list)) {
        uv_timer_stop(&all->sweep);
    }
}

static void discard_unread(uv_poll_t *watch, int status, int events) {
    (void)status, (void)events;
    const connections *all = watch->data;
    struct epoll_event ready[32];
    char unread[1 << 16];
    for (int i = epoll_wait(all->linger_fd, ready, sizeof ready / sizeof *ready, 0); i-- > 0;) {
        connection *c = ready[i].data.ptr;
        ssize_t got = recv(c->fd, unread, sizeof unread, MSG_DONTWAIT | MSG_TRUNC);
        if (got == 0 || (got < 0 && errno != EAGAIN) || c->dropped) {
            close(c->fd);
            forget(c);
        }
    }
}

/* Closing on unread bytes resets the connection, and a client that sends its whole body before it
 * reads would lose the answer. So a copy of the socket takes the rest. */
static bool linger(connection *c) {
    int copy = fcntl(c->fd, F_DUPFD_CLOEXEC, 0);
    struct epoll_event readable = {.events = EPOLLIN, .data.ptr = c};
    if (copy < 0) {
        return false;
    }
    if (epoll_ctl(c->all->linger_fd, EPOLL_CTL_ADD, copy, &readable) != 0) {
        close(copy);
        return false;
    }
    shutdown(copy, SHUT_WR);
    c->fd = copy;
    connection_enter(c, PHASE_LINGERING);
    return true;
}

bool connections_init(connections *all, uv_loop_t *loop, const settings *chosen, traffic *counts,
                      void (*abandon)(void *)) {
    *all = (connections){.settings = chosen, .traffic = counts, .abandon = abandon};
    all->linger_fd = epoll_create1(EPOLL_CLOEXEC);
    all->sweep.data = all->linger_watch.data = all;
    return all->linger_fd >= 0 && uv_timer_init(loop, &all->sweep) == 0 &&
           uv_poll_init(loop, &all->linger_watch, all->linger_fd) == 0 &&
           uv_poll_start(&all->linger_watch, UV_READABLE, discard_unread) == 0;
}

void connections_drop_all(connections *all) {
    for (connection *c = LIST_FIRST(&all->list); c; c = LIST_NEXT(c, link)) {
        if (c->phase == PHASE_WORKING) {
            all->abandon(c->request);
        } else if (!c->dropped) {
            drop(c);
        }
    }
}

connection *connection_open(connections *all, int fd) {
    connection *c = malloc(sizeof *c);
    if (!c) {
        return NULL;
    }
    if (LIST_EMPTY(&all->list)) {
        uv_timer_start(&all->sweep, sweep, SWEEP_MS, SWEEP_MS);
    }
    *c = (connection){.all = all, .fd = fd, .waiting_since_ms = clock_ms()};
    LIST_INSERT_HEAD(&all->list, c, link);
    all->traffic->connections++;
    c->surplus = !make_room(all);
    return c;
}

void connection_close(connection *c) {
    if (!c->has_unread_body || c->dropped || !linger(c)) {
        forget(c);
    }
}

bool connection_admit(connection *c) {
    c->surplus = c->surplus && !make_room(c->all);
    return !c->surplus;
}

void connection_enter(connection *c, phase next) {
    c->phase = next;
    c->waiting_since_ms = clock_ms();
}

void connection_credit(connection *c, size_t bytes) {
    double earned = (double)bytes / SLOWEST_BYTES_PER_MS;
    c->waiting_since_ms = fmin(clock_ms(), c->waiting_since_ms + earned);
}
