#include "base/budget.h"

#include "base/clock.h"

#include <math.h>

/* Even on an enormous map a request must end. */
static const double MAX_CREDIT_MS = 20000;

bool budget_expired(budget *b) {
    if (b->cancelled && b->cancelled(b->context)) {
        scope_fail(b->scope, TETHER_CANCELLED, "", "The request was cancelled.");
    }
    b->expired = b->expired || clock_ms() >= b->deadline_ms + b->credit_ms;
    return b->expired;
}

budget budget_until(budget b, double deadline_ms) {
    b.deadline_ms = deadline_ms;
    b.expired = false;
    return b;
}

void budget_credit(budget *b, double ms) {
    b->credit_ms = fmin(b->credit_ms + ms, MAX_CREDIT_MS);
}
