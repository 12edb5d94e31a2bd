#include "server/pool/pool.h"

#include "base/clock.h"
#include "server/pool/parallel_for.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONG_JOB_MS = 4, /* from here on, a job no longer keeps others in its lane waiting */
    LARGE_JOB_MS = 50,
    THREADS_PER_PROCESSOR = 2
};

TAILQ_HEAD(job_list, job);

/* libuv has a thread for each worker, so a worker never waits for a thread. */
typedef struct worker {
    uv_work_t request;
    struct worker_group *group;
    bool active;       /* only the loop reads or sets it */
    double started_ms; /* of its job; 0 without one */
} worker;

/* The workers of a lane, or those that help with batches. */
typedef struct worker_group {
    pool *pool;
    worker *workers;
    size_t size;
    struct job_list queue;
    lane_load load;
} worker_group;

struct pool {
    uv_async_t wake;
    uv_timer_t recheck;
    size_t processors, queue_limit;
    batches batches;
    pthread_mutex_t lock; /* of the queues, the loads, `finished` and each started_ms */
    worker_group lanes[LANE_COUNT], helpers;
    struct job_list finished;
    worker workers[];
};

static void leave_queue(worker_group *lane, job *j) {
    TAILQ_REMOVE(&lane->queue, j, link);
    j->waiting = false;
    lane->load.waiting--;
}

static void drain_lane(uv_work_t *request) {
    worker *self = request->data;
    worker_group *lane = self->group;
    pool *p = lane->pool;
    p->batches.busy++;
    pthread_mutex_lock(&p->lock);
    for (job *j = NULL; (j = TAILQ_FIRST(&lane->queue));) {
        leave_queue(lane, j);
        lane->load.running++;
        self->started_ms = clock_ms();
        pthread_mutex_unlock(&p->lock);
        j->work(j);
        bool was_large = clock_ms() - self->started_ms > LARGE_JOB_MS;
        pthread_mutex_lock(&p->lock);
        lane->load.running--;
        TAILQ_INSERT_TAIL(&p->finished, j, link);
        if (was_large || !TAILQ_EMPTY(&lane->queue)) { /* otherwise, returning wakes the loop */
            pthread_mutex_unlock(&p->lock);
            uv_async_send(&p->wake);
            if (was_large) {
                malloc_trim(0); /* or each thread would keep the memory of its largest job */
            }
            pthread_mutex_lock(&p->lock);
        }
    }
    self->started_ms = 0;
    pthread_mutex_unlock(&p->lock);
    p->batches.busy--;
}

static void help_with_batches(uv_work_t *request) {
    const worker *self = request->data;
    batches_help(&self->group->pool->batches);
}

static void collect(pool *p) {
    struct job_list finished = TAILQ_HEAD_INITIALIZER(finished);
    pthread_mutex_lock(&p->lock);
    TAILQ_CONCAT(&finished, &p->finished, link);
    pthread_mutex_unlock(&p->lock);
    for (job *j = TAILQ_FIRST(&finished), *next = NULL; j; j = next) {
        next = TAILQ_NEXT(j, link);
        j->done(j);
    }
    pool_dispatch(p);
}

static void on_worker_return(uv_work_t *request, int status) {
    (void)status;
    worker *self = request->data;
    self->active = false;
    collect(self->group->pool);
}

static void on_wake(uv_async_t *handle) {
    collect(handle->data);
}

static void on_recheck(uv_timer_t *handle) {
    pool_dispatch(handle->data);
}

static void wake_helpers(void *context) {
    pool *p = context;
    uv_async_send(&p->wake);
}

/* Starts up to `count` idle workers. Returns how many stay idle. */
static size_t start_workers(worker_group *c, size_t count, uv_work_cb work) {
    size_t spare = 0;
    for (worker *w = c->workers; w < c->workers + c->size; w++) {
        if (!w->active && count > 0) {
            w->active = true;
            uv_queue_work(c->pool->wake.loop, &w->request, work, on_worker_return);
            count--;
        }
        spare += !w->active;
    }
    return spare;
}

/* Starts workers for the waiting jobs, with at most one for each processor on short jobs. True if
 * that leaves jobs waiting beside an idle worker, which may start once a job has become long. */
static bool dispatch_lane(pool *p, worker_group *lane) {
    size_t on_short_jobs = 0;
    size_t starting = 0;
    pthread_mutex_lock(&p->lock);
    size_t waiting = lane->load.waiting;
    double long_since = waiting ? clock_ms() - LONG_JOB_MS : 0;
    for (const worker *w = lane->workers; waiting && w < lane->workers + lane->size; w++) {
        starting += w->active && w->started_ms == 0;
        on_short_jobs += w->active && (w->started_ms == 0 || w->started_ms > long_since);
    }
    pthread_mutex_unlock(&p->lock);
    size_t unserved = waiting > starting ? waiting - starting : 0;
    size_t room = on_short_jobs < p->processors ? p->processors - on_short_jobs : 0;
    return unserved && start_workers(lane, unserved < room ? unserved : room, drain_lane) &&
           unserved > room;
}

void pool_dispatch(pool *p) {
    bool held_back = false;
    for (worker_group *lane = p->lanes; lane < p->lanes + LANE_COUNT; lane++) {
        held_back |= dispatch_lane(p, lane);
    }
    start_workers(&p->helpers, batches_helpers_wanted(&p->batches), help_with_batches);
    if (held_back && !uv_is_active((uv_handle_t *)&p->recheck)) {
        uv_timer_start(&p->recheck, on_recheck, LONG_JOB_MS, 0);
    }
}

static worker *group_init(pool *p, worker_group *c, worker *first, size_t size) {
    *c = (worker_group){.pool = p, .workers = first, .size = size};
    TAILQ_INIT(&c->queue);
    for (worker *w = first; w < first + size; w++) {
        w->request.data = w;
        w->group = c;
    }
    return first + size;
}

pool *pool_open(uv_loop_t *loop, size_t processors, size_t queue_limit) {
    size_t lane_size = THREADS_PER_PROCESSOR * processors;
    size_t threads = LANE_COUNT * lane_size + processors - 1;
    char number[24];
    (void)snprintf(number, sizeof number, "%zu", threads);
    pool *p = calloc(1, sizeof *p + threads * sizeof(worker));
    if (!p || setenv("UV_THREADPOOL_SIZE", number, 1) || uv_async_init(loop, &p->wake, on_wake)) {
        free(p);
        return NULL;
    }
    uv_timer_init(loop, &p->recheck);
    p->wake.data = p->recheck.data = p;
    p->processors = processors;
    p->queue_limit = queue_limit;
    pthread_mutex_init(&p->lock, NULL);
    batches_init(&p->batches, processors, wake_helpers, p);
    TAILQ_INIT(&p->finished);
    worker *next = p->workers;
    for (worker_group *lane = p->lanes; lane < p->lanes + LANE_COUNT; lane++) {
        next = group_init(p, lane, next, lane_size);
    }
    group_init(p, &p->helpers, next, processors - 1);
    /* libuv starts its threads on first use and aborts if it cannot: let that be now. */
    start_workers(p->lanes, 1, drain_lane);
    return p;
}

void pool_free(pool *p) {
    if (p) {
        batches_destroy(&p->batches);
        pthread_mutex_destroy(&p->lock);
        free(p);
    }
}

bool pool_submit(pool *p, job *j) {
    worker_group *lane = &p->lanes[j->lane];
    pthread_mutex_lock(&p->lock);
    /* Jobs that a free worker is about to take do not count as queued. */
    bool accepted = lane->load.waiting + lane->load.running < p->queue_limit + lane->size;
    if (accepted) {
        j->waiting = true;
        TAILQ_INSERT_TAIL(&lane->queue, j, link);
        lane->load.waiting++;
    }
    pthread_mutex_unlock(&p->lock);
    return accepted;
}

bool pool_withdraw(pool *p, job *j) {
    pthread_mutex_lock(&p->lock);
    bool withdrawn = j->waiting;
    if (withdrawn) {
        leave_queue(&p->lanes[j->lane], j);
    }
    pthread_mutex_unlock(&p->lock);
    return withdrawn;
}

void pool_parallel_for(pool *p, size_t count, void (*body)(void *, size_t), void *argument) {
    batches_run(&p->batches, count, body, argument);
}

lane_load pool_load(pool *p, pool_lane lane) {
    pthread_mutex_lock(&p->lock);
    lane_load load = p->lanes[lane].load;
    pthread_mutex_unlock(&p->lock);
    return load;
}
