#include "base/cache.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

enum { BUCKET_COUNT = 1 << 14 };

struct cache_entry {
    tether_cache *cache;
    LIST_ENTRY(cache_entry) in_bucket;
    TAILQ_ENTRY(cache_entry) by_age;
    void *value;
    void (*destroy)(void *);
    size_t bytes;
    size_t holders;
    bool listed;
    size_t key_length;
    unsigned char key[];
};

LIST_HEAD(bucket, cache_entry);

struct tether_cache {
    pthread_mutex_t lock;
    pthread_cond_t built;
    cache_usage usage;
    TAILQ_HEAD(, cache_entry) oldest_first;
    struct bucket buckets[BUCKET_COUNT];
};

tether_cache *tether_cache_new(size_t budget_bytes) {
    tether_cache *cache = calloc(1, sizeof *cache);
    if (cache) {
        pthread_condattr_t monotonic;
        pthread_condattr_init(&monotonic);
        pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
        pthread_cond_init(&cache->built, &monotonic);
        pthread_condattr_destroy(&monotonic);
        pthread_mutex_init(&cache->lock, NULL);
        TAILQ_INIT(&cache->oldest_first);
        cache->usage.budget = budget_bytes;
    }
    return cache;
}

static struct bucket *bucket_of(tether_cache *cache, const unsigned char *key, size_t length) {
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = (hash + key[i] + 1) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 29;
    }
    return &cache->buckets[hash % BUCKET_COUNT];
}

static cache_entry *find(struct bucket *bucket, const void *key, size_t length) {
    cache_entry *entry = LIST_FIRST(bucket);
    while (entry && (entry->key_length != length || memcmp(entry->key, key, length) != 0)) {
        entry = LIST_NEXT(entry, in_bucket);
    }
    return entry;
}

/* Values are destroyed after the lock is released, so `unused` collects them. */
static void unlist(cache_entry *entry, struct bucket *unused) {
    tether_cache *cache = entry->cache;
    if (entry->listed) {
        LIST_REMOVE(entry, in_bucket);
        TAILQ_REMOVE(&cache->oldest_first, entry, by_age);
        cache->usage.bytes -= entry->bytes;
        cache->usage.entries--;
        entry->listed = false;
        pthread_cond_broadcast(&cache->built);
    }
    if (entry->holders == 0) {
        LIST_INSERT_HEAD(unused, entry, in_bucket);
    }
}

static void evict_and_unlock(tether_cache *cache, struct bucket *unused) {
    cache_entry *entry = TAILQ_FIRST(&cache->oldest_first);
    while (entry && cache->usage.bytes > cache->usage.budget) {
        cache_entry *younger = TAILQ_NEXT(entry, by_age);
        if (entry->holders == 0) {
            unlist(entry, unused);
            cache->usage.evictions++;
        }
        entry = younger;
    }
    pthread_mutex_unlock(&cache->lock);
    for (entry = LIST_FIRST(unused); entry;) {
        cache_entry *next = LIST_NEXT(entry, in_bucket);
        if (entry->value) {
            entry->destroy(entry->value);
        }
        free(entry);
        entry = next;
    }
}

void tether_cache_free(tether_cache *cache) {
    if (cache) {
        pthread_mutex_lock(&cache->lock);
        cache->usage.budget = 0;
        evict_and_unlock(cache, &(struct bucket){0});
        pthread_cond_destroy(&cache->built);
        pthread_mutex_destroy(&cache->lock);
        free(cache);
    }
}

static bool wait_for_builder(tether_cache *cache, double deadline_ms) {
    if (!(deadline_ms < 1e15)) {
        return pthread_cond_wait(&cache->built, &cache->lock) == 0;
    }
    struct timespec until = {(time_t)(deadline_ms / 1e3), (long)(fmod(deadline_ms, 1e3) * 1e6)};
    return pthread_cond_timedwait(&cache->built, &cache->lock, &until) == 0;
}

cache_entry *cache_acquire(tether_cache *cache, const void *key, size_t key_length,
                           double deadline_ms) {
    struct bucket *bucket = bucket_of(cache, key, key_length);
    pthread_mutex_lock(&cache->lock);
    cache_entry *entry = NULL;
    while ((entry = find(bucket, key, key_length)) && !entry->value) {
        if (!wait_for_builder(cache, deadline_ms)) {
            pthread_mutex_unlock(&cache->lock);
            return NULL;
        }
    }
    if (entry) {
        TAILQ_REMOVE(&cache->oldest_first, entry, by_age);
    } else if ((entry = calloc(1, sizeof *entry + key_length))) {
        entry->cache = cache;
        entry->listed = true;
        entry->key_length = key_length;
        memcpy(entry->key, key, key_length);
        LIST_INSERT_HEAD(bucket, entry, in_bucket);
        cache->usage.entries++;
    }
    if (entry) {
        TAILQ_INSERT_TAIL(&cache->oldest_first, entry, by_age);
        entry->holders++;
    }
    pthread_mutex_unlock(&cache->lock);
    return entry;
}

void *cache_value(const cache_entry *entry) {
    return entry->value;
}

static void reweigh_and_unlock(cache_entry *entry, size_t bytes) {
    bytes += sizeof *entry + entry->key_length;
    if (entry->listed) {
        entry->cache->usage.bytes += bytes - entry->bytes;
    }
    entry->bytes = bytes;
    evict_and_unlock(entry->cache, &(struct bucket){0});
}

void cache_publish(cache_entry *entry, void *value, size_t bytes, void (*destroy)(void *)) {
    pthread_mutex_lock(&entry->cache->lock);
    entry->value = value;
    entry->destroy = destroy;
    pthread_cond_broadcast(&entry->cache->built);
    reweigh_and_unlock(entry, bytes);
}

void cache_reweigh(cache_entry *entry, size_t bytes) {
    pthread_mutex_lock(&entry->cache->lock);
    reweigh_and_unlock(entry, bytes);
}

void cache_release(cache_entry *entry) {
    tether_cache *cache = entry->cache;
    struct bucket unused = {0};
    pthread_mutex_lock(&cache->lock);
    entry->holders--;
    /* A value that alone exceeds the budget must not push all others out. */
    if (!entry->value || !entry->listed || entry->bytes > cache->usage.budget) {
        unlist(entry, &unused);
    }
    evict_and_unlock(cache, &unused);
}

void cache_forget(tether_cache *cache, const void *key, size_t key_length) {
    struct bucket unused = {0};
    pthread_mutex_lock(&cache->lock);
    cache_entry *entry = find(bucket_of(cache, key, key_length), key, key_length);
    if (entry) {
        unlist(entry, &unused);
    }
    evict_and_unlock(cache, &unused);
}

cache_usage cache_measure(tether_cache *cache) {
    pthread_mutex_lock(&cache->lock);
    cache_usage usage = cache->usage;
    pthread_mutex_unlock(&cache->lock);
    return usage;
}
