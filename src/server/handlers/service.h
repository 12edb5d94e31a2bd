/* What all handlers share. */
#pragma once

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
