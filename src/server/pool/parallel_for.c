#include "server/pool/parallel_for.h"

typedef struct batch {
    LIST_ENTRY(batch) link;
    void (*body)(void *, size_t);
    void *argument;
    size_t count, helpers;
    atomic_size_t next;
} batch;

void batches_init(batches *all, size_t processors, void (*wake_helpers)(void *), void *context) {
    *all = (batches){.processors = processors, .wake_helpers = wake_helpers, .context = context};
    pthread_mutex_init(&all->lock, NULL);
    pthread_cond_init(&all->helper_left, NULL);
}

void batches_destroy(batches *all) {
    pthread_cond_destroy(&all->helper_left);
    pthread_mutex_destroy(&all->lock);
}

static bool run_item(batch *b) {
    size_t index = atomic_fetch_add(&b->next, 1);
    if (index < b->count) {
        b->body(b->argument, index);
    }
    return index < b->count;
}

void batches_run(batches *all, size_t count, void (*body)(void *, size_t), void *argument) {
    batch b = {.body = body, .argument = argument, .count = count};
    pthread_mutex_lock(&all->lock);
    LIST_INSERT_HEAD(&all->open, &b, link);
    pthread_mutex_unlock(&all->lock);
    if (count > 1 && all->busy < all->processors) {
        all->wake_helpers(all->context);
    }
    while (run_item(&b)) {
    }
    pthread_mutex_lock(&all->lock);
    LIST_REMOVE(&b, link);
    while (b.helpers > 0) {
        pthread_cond_wait(&all->helper_left, &all->lock);
    }
    pthread_mutex_unlock(&all->lock);
}

static batch *first_unfinished(batches *all) {
    batch *b = LIST_FIRST(&all->open);
    while (b && b->next >= b->count) {
        b = LIST_NEXT(b, link);
    }
    return b;
}

size_t batches_helpers_wanted(batches *all) {
    pthread_mutex_lock(&all->lock);
    bool has_work = first_unfinished(all);
    pthread_mutex_unlock(&all->lock);
    size_t busy = all->busy;
    return has_work && busy < all->processors ? all->processors - busy : 0;
}

void batches_help(batches *all) {
    all->busy++;
    pthread_mutex_lock(&all->lock);
    batch *b = NULL;
    while (all->busy <= all->processors && (b = first_unfinished(all))) {
        b->helpers++;
        pthread_mutex_unlock(&all->lock);
        while (all->busy <= all->processors && run_item(b)) {
        }
        pthread_mutex_lock(&all->lock);
        b->helpers--;
        pthread_cond_broadcast(&all->helper_left);
    }
    pthread_mutex_unlock(&all->lock);
    all->busy--;
}
