#include "server/handlers/call.h"

#include <stdio.h>
#include <string.h>

void call_answer(call *c, int status, json_text text) {
    c->status = status;
    c->text = text;
    if (!text.bytes) {
        call_out_of_memory(c);
    }
}

void call_out_of_memory(call *c) {
    problem_set(&c->failure, PROBLEM_OUT_OF_MEMORY, "",
                "Memory ran out. Try again, or send a smaller task.");
}

static bool is_cancelled(void *context) {
    call *c = context;
    return atomic_load_explicit(&c->cancelled, memory_order_relaxed);
}

static void parallel_for_on_pool(void *context, size_t count, void (*body)(void *, size_t),
                                 void *argument) {
    const call *c = context;
    pool_parallel_for(c->service->pool, count, body, argument);
}

tether_status call_solve(call *c, const tether_map *map, tether_request request,
                         tether_result **result, tether_error *error) {
    const settings *chosen = c->service->settings;
    request.cache = c->service->cache;
    request.memory_limit = chosen->search_bytes;
    request.parallel_for = chosen->threads > 1 ? parallel_for_on_pool : NULL;
    request.cancelled = is_cancelled;
    request.context = c;
    request.max_wait_ms = c->is_quick ? QUICK_WAIT_MS : 0;
    tether_status status = tether_solve(map, &request, result, error);
    c->needs_long_lane = status == TETHER_TIME_LIMIT && strcmp(error->field, "/max_wait_ms") == 0;
    if (status == TETHER_TOO_LARGE && strstr(error->detail, "memory limit")) {
        size_t used = strlen(error->detail);
        (void)snprintf(error->detail + used, sizeof error->detail - used,
                       " Its flag is --max-search-bytes.");
    }
    return status;
}
