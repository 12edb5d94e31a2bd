#ifndef SUPPORT_THREADS_H
#define SUPPORT_THREADS_H

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

typedef struct thread_work {
    atomic_size_t next;
    size_t count;
    void (*body)(void *, size_t);
    void *argument;
} thread_work;

static inline void *take_work(void *shared) {
    thread_work *work = shared;
    for (size_t i = work->next++; i < work->count; i = work->next++) {
        work->body(work->argument, i);
    }
    return NULL;
}

/* A tether_parallel_for whose context points to the number of threads, at most 8. */
static inline void spread_over_threads(void *context, size_t count, void (*body)(void *, size_t),
                                       void *argument) {
    thread_work work = {0, count, body, argument};
    pthread_t helpers[8];
    int started = 0;
    while (started + 1 < *(const int *)context &&
           pthread_create(&helpers[started], NULL, take_work, &work) == 0) {
        started++;
    }
    take_work(&work);
    while (started > 0) {
        pthread_join(helpers[--started], NULL);
    }
}

#endif
