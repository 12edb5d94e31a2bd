/* What all HTTP exchanges share. It belongs to the loop's thread. */
#pragma once

#include "server/handlers/service.h"
#include "server/http/access.h"
#include "server/http/connections.h"

typedef struct transport {
    service *service;
    access_policy access;
    connections connections;
    uint64_t next_request_id;
    uv_idle_t runner; /* runs libmicrohttpd while it is active */
    uv_idle_cb run;
} transport;

/* libmicrohttpd cannot wake the loop: it must be run after a resume, and again after a close. */
static inline void transport_wake(transport *t) {
    uv_idle_start(&t->runner, t->run);
}
