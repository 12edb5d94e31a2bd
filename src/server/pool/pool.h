/* Runs jobs on libuv's threads so that long ones cannot hold up short ones.
 *
 * Each lane has its own queue and threads. It runs as many jobs as there are processors, and up to
 * twice as many while some have turned out to be long. Only the loop's thread calls in, except
 * for pool_parallel_for(). */
#pragma once

#include <stdbool.h>
#include <sys/queue.h>
#include <uv.h>

typedef enum pool_lane { LANE_QUICK, LANE_LONG, LANE_COUNT } pool_lane;

typedef struct job {
    void (*work)(struct job *); /* on a worker */
    void (*done)(struct job *); /* afterwards, on the loop */
    pool_lane lane;
    bool waiting;
    TAILQ_ENTRY(job) link;
} job;

typedef struct lane_load {
    size_t waiting, running;
} lane_load;

typedef struct pool pool;

/* Must be the process's first use of libuv's threads, because it sets their number. */
pool *pool_open(uv_loop_t *loop, size_t processors, size_t queue_limit);
/* Once its handles are closed and the loop has ended. */
void pool_free(pool *p);

/* False when the lane's queue is full. The job starts no sooner than pool_dispatch(), so that a
 * burst of small jobs costs one wake-up. */
bool pool_submit(pool *p, job *j);
void pool_dispatch(pool *p);
/* True if the job had not started; neither of its callbacks will run. */
bool pool_withdraw(pool *p, job *j);

void pool_parallel_for(pool *p, size_t count, void (*body)(void *, size_t), void *argument);
lane_load pool_load(pool *p, pool_lane lane);
