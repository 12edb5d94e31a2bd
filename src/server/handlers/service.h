/* What all handlers share. */
#ifndef SERVER_HANDLERS_SERVICE_H
#define SERVER_HANDLERS_SERVICE_H

#include "server/pool/pool.h"
#include "server/store/store.h"
#include "server/telemetry/log.h"
#include "server/telemetry/metrics.h"

typedef struct service {
    const settings *settings;
    store store;
    tether_cache *cache;
    pool *pool;
    logger *log;
    metrics *metrics;
    traffic traffic;
} service;

#endif
