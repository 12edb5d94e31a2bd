/* One thread's allowance of time for a request. */
#pragma once

#include "base/scope.h"

typedef struct budget {
    scope *scope;
    double deadline_ms; /* on clock_ms() */
    double credit_ms;   /* map preparation done on the way, which the deadline does not count */
    double last_ms;     /* above 0: a deadline that no credit extends */
    bool (*cancelled)(void *);
    void *context;
    uint32_t ticks;
    bool expired;
} budget;

/* Reads the clock. Fails the run if the caller has cancelled. */
bool budget_expired(budget *b);
/* A copy with a deadline of its own. */
budget budget_until(budget b, double deadline_ms);
/* Credits the time since then, up to half a second in all. The next tick knows if time is up. */
void budget_credit(budget *b, double since_ms);

/* For inner loops: reads the clock only now and then. */
static inline bool budget_tick(budget *b) {
    return ++b->ticks % 64 == 0 ? budget_expired(b) : b->expired;
}
