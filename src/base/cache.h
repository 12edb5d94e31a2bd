/* The inside of tether_cache: immutable values by key, least recently used out first.
 * Concurrent askers for one key build it once. */
#pragma once

#include "tether.h"

typedef struct cache_entry cache_entry;

/* The first byte of every key, which keeps the users of one cache apart. */
enum { CACHE_KEY_MAP = 'm', CACHE_KEY_SPACE = 's', CACHE_KEY_STATES = 'g', CACHE_KEY_ZONES = 'z' };

/* Returns a held entry. If it has no value, the caller builds one and publishes it, or releases
 * the entry to let the next asker try. Waits for another builder until `deadline_ms` on
 * clock_ms() (INFINITY: as long as it takes). NULL when that passes or memory runs out. */
cache_entry *cache_acquire(tether_cache *cache, const void *key, size_t key_length,
                           double deadline_ms);
void *cache_value(const cache_entry *entry);
void cache_publish(cache_entry *entry, void *value, size_t bytes, void (*destroy)(void *));
/* For a held value that has grown. */
void cache_reweigh(cache_entry *entry, size_t bytes);
void cache_release(cache_entry *entry);
/* Drops a key; holders keep their value until they release it. */
void cache_forget(tether_cache *cache, const void *key, size_t key_length);

typedef struct cache_usage {
    size_t bytes, budget, entries, evictions;
} cache_usage;

cache_usage cache_measure(tether_cache *cache);
