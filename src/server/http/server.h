/* libmicrohttpd on a libuv loop, from the first connection to the last. */
#pragma once

#include "server/http/transport.h"

/* Connections accepted beyond --max-connections, to be given a place or told that there is none. */
enum { SURPLUS_CONNECTIONS = 64 };

typedef struct server {
    uv_loop_t loop;
    uv_poll_t activity;
    uv_check_t finish;
    uv_signal_t signals[2];
    struct MHD_Daemon *http;
    int listener_fd;
    transport transport; /* the caller fills in its service, access and next_request_id */
} server;

/* Starts the loop, the service's pool and libmicrohttpd. Takes the socket. */
bool server_open(server *s, int listener_fd);
/* Serves until SIGTERM or SIGINT, finishes the work in hand, and undoes server_open(). */
void server_run(server *s);
