#include "server/http/server.h"

#include "server/http/lifecycle.h"

#include <poll.h>
#include <unistd.h>

/* Only here is libmicrohttpd run, once for all that happened in a turn of the loop. An idle handle
 * does it, because a timer that restarts itself at 0 ms would keep libuv from polling. */
static void run_http(uv_idle_t *handle) {
    server *s = handle->data;
    uv_idle_stop(handle);
    MHD_run(s->http);
    pool_dispatch(s->transport.service->pool);
    /* Its own timeouts are off, so a timeout here means that it has work left over. */
    MHD_UNSIGNED_LONG_LONG timeout = 0;
    if (MHD_get_timeout(s->http, &timeout) == MHD_YES) {
        transport_wake(&s->transport);
    }
}

static void on_activity(uv_poll_t *handle, int status, int events) {
    (void)status, (void)events;
    transport_wake(handle->data);
}

static void on_connection(void *closure, struct MHD_Connection *http, void **client,
                          enum MHD_ConnectionNotificationCode event) {
    transport *t = closure;
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        int fd = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
        if (!(*client = connection_open(&t->connections, fd))) {
            shutdown(fd, SHUT_RDWR);
        }
        return;
    }
    if (*client) {
        connection_close(*client);
    }
    transport_wake(t); /* at its connection limit, it listens again only in a later run */
}

static void stop_when_drained(uv_check_t *handle) {
    const server *s = handle->data;
    if (LIST_EMPTY(&s->transport.connections.list)) {
        uv_stop(handle->loop);
    }
}

/* Closing the socket resets clients that the kernel has accepted and we have not. */
static void accept_backlog(server *s) {
    struct pollfd waiting = {.fd = s->listener_fd, .events = POLLIN};
    for (int round = 0; round < SOMAXCONN && poll(&waiting, 1, 0) == 1; round++) {
        MHD_run(s->http);
    }
    transport_wake(&s->transport);
}

static void on_signal(uv_signal_t *handle, int number) {
    (void)number;
    server *s = handle->data;
    if (s->transport.connections.draining) {
        connections_drop_all(&s->transport.connections);
        return;
    }
    log_message(s->transport.service->log, LOG_INFO, "stopping",
                "Finishing the work in hand. A second signal cancels it.");
    s->transport.connections.draining = true;
    accept_backlog(s);
    close(MHD_quiesce_daemon(s->http));
    uv_check_start(&s->finish, stop_when_drained);
}

static bool start_http(server *s) {
    transport *t = &s->transport;
    unsigned limit = (unsigned)t->service->settings->connections + SURPLUS_CONNECTIONS;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, s->listener_fd, NULL},
        {MHD_OPTION_CONNECTION_LIMIT, limit, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)on_connection, t},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)lifecycle_end, t},
        {MHD_OPTION_END, 0, NULL},
    };
    s->http = MHD_start_daemon(MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL,
                               lifecycle_advance, t, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (!s->http) {
        return false;
    }
    int events = MHD_get_daemon_info(s->http, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    s->activity.data = t;
    return uv_poll_init(&s->loop, &s->activity, events) == 0 &&
           uv_poll_start(&s->activity, UV_READABLE, on_activity) == 0;
}

static bool watch_signal(server *s, uv_signal_t *handle, int number) {
    handle->data = s;
    return uv_signal_init(&s->loop, handle) == 0 && uv_signal_start(handle, on_signal, number) == 0;
}

bool server_open(server *s, int listener_fd) {
    transport *t = &s->transport;
    service *shared = t->service;
    if (uv_loop_init(&s->loop) != 0) {
        return false;
    }
    s->listener_fd = listener_fd;
    s->finish.data = t->runner.data = s;
    t->run = run_http;
    uv_idle_init(&s->loop, &t->runner);
    uv_check_init(&s->loop, &s->finish);
    shared->pool = pool_open(&s->loop, shared->settings->threads, shared->settings->queue);
    return shared->pool &&
           connections_init(&t->connections, &s->loop, shared->settings, &shared->traffic,
                            lifecycle_abandon) &&
           start_http(s) && watch_signal(s, &s->signals[0], SIGTERM) &&
           watch_signal(s, &s->signals[1], SIGINT);
}

static void close_handle(uv_handle_t *handle, void *unused) {
    (void)unused;
    uv_close(handle, NULL);
}

void server_run(server *s) {
    uv_run(&s->loop, UV_RUN_DEFAULT);
    uv_poll_stop(&s->activity);
    MHD_stop_daemon(s->http); /* would abort on a suspended connection, but none is left */
    uv_walk(&s->loop, close_handle, NULL);
    uv_run(&s->loop, UV_RUN_DEFAULT);
    uv_loop_close(&s->loop);
    close(s->transport.connections.linger_fd);
    pool_free(s->transport.service->pool);
}
