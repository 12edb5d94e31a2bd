/* What all requests share. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/access.h"
#include "server/connections.h"
#include "server/log.h"
#include "server/pool.h"
#include "server/store.h"

typedef struct service {
    const settings *settings;
    access_policy access;
    store store;
    tether_cache *cache;
    pool *pool;
    logger *log;

    /* The rest belongs to the loop's thread. */
    struct metrics *metrics;
    connections connections;
    size_t buffered_bytes;
    uint64_t next_request_id;
    uv_idle_t pump; /* runs libmicrohttpd while it is active */
    uv_idle_cb on_pump;
} service;

/* libmicrohttpd cannot wake the loop: it must be run after a resume, and again after a close. */
static inline void service_wake(service *s) {
    uv_idle_start(&s->pump, s->on_pump);
}

#endif
