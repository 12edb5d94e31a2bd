#include "server/pool.h"

#include "base/clock.h"
#include "server/batches.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LONG_JOB_MS = 4, /* from here on, a job no longer keeps others in its lane waiting */
    LARGE_JOB_MS = 50,
    THREADS_PER_PROCESSOR = 2
};

TAILQ_HEAD(job_list, job);

/* A claim on one of libuv's threads. There is a thread for each, so none ever waits for one. */
typedef struct worker {
    uv_work_t request;
    struct crew *crew;
    bool engaged;      /* the loop's own */
    double started_ms; /* of its job; 0 without one */
} worker;

/* The workers of a lane, or those that help with batches. */
typedef struct crew {
    pool *pool;
    worker *workers;
    size_t size;
    struct job_list queue;
    lane_load load;
} crew;

struct pool {
    uv_async_t wake;
    uv_timer_t recheck;
    size_t processors, queue_limit;
    batches batches;
    pthread_mutex_t lock; /* of the queues, the loads, `finished` and each started_ms */
    crew lanes[LANE_COUNT], helpers;
    struct job_list finished;
    worker workers[];
};

static void leave_queue(crew *lane, job *j) {
    TAILQ_REMOVE(&lane->queue, j, link);
    j->waiting = false;
    lane->load.waiting--;
}

static void drain_lane(uv_work_t *request) {
    worker *self = request->data;
    crew *lane = self->crew;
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
    batches_help(&self->crew->pool->batches);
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
    self->engaged = false;
    collect(self->crew->pool);
}

static void on_wake(uv_async_t *handle) {
    collect(handle->data);
}

static void on_recheck(uv_timer_t *handle) {
    pool_dispatch(handle->data);
}

static void summon(void *context) {
    pool *p = context;
    uv_async_send(&p->wake);
}

/* Returns how many stay unengaged. */
static size_t engage(crew *c, size_t count, uv_work_cb work) {
    size_t spare = 0;
    for (worker *w = c->workers; w < c->workers + c->size; w++) {
        if (!w->engaged && count > 0) {
            w->engaged = true;
            uv_queue_work(c->pool->wake.loop, &w->request, work, on_worker_return);
            count--;
        }
        spare += !w->engaged;
    }
    return spare;
}

/* True if jobs may be left waiting beside a spare worker. */
static bool staff_lane(pool *p, crew *lane) {
    size_t fresh = 0;
    size_t starting = 0;
    pthread_mutex_lock(&p->lock);
    size_t waiting = lane->load.waiting;
    double long_since = waiting ? clock_ms() - LONG_JOB_MS : 0;
    for (const worker *w = lane->workers; waiting && w < lane->workers + lane->size; w++) {
        starting += w->engaged && w->started_ms == 0;
        fresh += w->engaged && (w->started_ms == 0 || w->started_ms > long_since);
    }
    pthread_mutex_unlock(&p->lock);
    size_t unserved = waiting > starting ? waiting - starting : 0;
    size_t room = fresh < p->processors ? p->processors - fresh : 0;
    return unserved && engage(lane, unserved < room ? unserved : room, drain_lane) &&
           unserved > room;
}

void pool_dispatch(pool *p) {
    bool held_back = false;
    for (crew *lane = p->lanes; lane < p->lanes + LANE_COUNT; lane++) {
        held_back |= staff_lane(p, lane);
    }
    engage(&p->helpers, batches_helpers_wanted(&p->batches), help_with_batches);
    if (held_back && !uv_is_active((uv_handle_t *)&p->recheck)) {
        uv_timer_start(&p->recheck, on_recheck, LONG_JOB_MS, 0);
    }
}

static worker *form_crew(pool *p, crew *c, worker *first, size_t size) {
    *c = (crew){.pool = p, .workers = first, .size = size};
    TAILQ_INIT(&c->queue);
    for (worker *w = first; w < first + size; w++) {
        w->request.data = w;
        w->crew = c;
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
    batches_init(&p->batches, processors, summon, p);
    TAILQ_INIT(&p->finished);
    worker *next = p->workers;
    for (crew *lane = p->lanes; lane < p->lanes + LANE_COUNT; lane++) {
        next = form_crew(p, lane, next, lane_size);
    }
    form_crew(p, &p->helpers, next, processors - 1);
    /* libuv starts its threads on first use and aborts if it cannot: let that be now. */
    engage(p->lanes, 1, drain_lane);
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
    crew *lane = &p->lanes[j->lane];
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
