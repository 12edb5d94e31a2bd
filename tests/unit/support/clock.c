#include "support/clock.h"

#include <stdatomic.h>
#include <time.h>

static atomic_bool is_stopped;
static atomic_long readings_left;
static long stopped_at_ns, jump_ns, step_ns;

/* The linker's --wrap option chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
int __real_clock_gettime(clockid_t id, struct timespec *now);

int __wrap_clock_gettime(clockid_t id, struct timespec *now) {
    if (!is_stopped) {
        return __real_clock_gettime(id, now);
    }
    long left = readings_left--;
    long ns = stopped_at_ns + (left > 0 ? 0 : jump_ns - left * step_ns);
    *now = (struct timespec){ns / 1000000000, ns % 1000000000};
    return 0;
}
/* NOLINTEND(bugprone-reserved-identifier) */

void clock_jump_after(long readings, double ms) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    stopped_at_ns = now.tv_sec * 1000000000 + now.tv_nsec;
    jump_ns = (long)(ms * 1e6);
    step_ns = 0;
    readings_left = readings;
    is_stopped = true;
}

void clock_step_by(double ms) {
    clock_jump_after(0, 0);
    step_ns = (long)(ms * 1e6);
}

void clock_restore(void) {
    is_stopped = false;
}

bool clock_is_stopped(void) {
    return is_stopped;
}
