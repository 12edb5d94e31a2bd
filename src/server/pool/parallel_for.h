/* A parallel loop, or batch: its caller takes items from an atomic counter, and idle processors
 * join in. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/queue.h>

typedef struct batches {
    pthread_mutex_t lock;
    pthread_cond_t helper_left;
    LIST_HEAD(, batch) open;
    size_t processors;
    atomic_size_t busy; /* threads on a request or helping; helpers leave when they are too many */
    void (*wake_helpers)(void *context);
    void *context;
} batches;

/* wake_helpers(context) asks, from any thread, for calls of batches_help(). */
void batches_init(batches *all, size_t processors, void (*wake_helpers)(void *), void *context);
void batches_destroy(batches *all);

void batches_run(batches *all, size_t count, void (*body)(void *, size_t), void *argument);
size_t batches_helpers_wanted(batches *all);
/* Returns when no item is left, or a request needs the processor. */
void batches_help(batches *all);
