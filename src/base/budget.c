#include "base/budget.h"

#include "base/clock.h"

#include <math.h>

static const double MAX_CREDIT_MS = 500;

static bool is_late(const budget *b, double now_ms) {
    return now_ms >= b->deadline_ms + b->credit_ms || (b->last_ms > 0 && now_ms >= b->last_ms);
}

bool budget_expired(budget *b) {
    if (b->cancelled && b->cancelled(b->context)) {
        scope_fail(b->scope, TETHER_CANCELLED, "", "The request was cancelled.");
    }
    b->expired = b->expired || is_late(b, clock_ms());
    return b->expired;
}

budget budget_until(budget b, double deadline_ms) {
    b.deadline_ms = deadline_ms;
    b.expired = false;
    return b;
}

void budget_credit(budget *b, double since_ms) {
    double now_ms = clock_ms();
    b->credit_ms = fmin(b->credit_ms + now_ms - since_ms, MAX_CREDIT_MS);
    b->expired = b->expired || is_late(b, now_ms);
}
