#include "server/handlers/plan.h"

#include "server/handlers/map_cache.h"
#include "json/answers/answer.h"
#include "json/requests/request.h"

#include <stdio.h>
#include <string.h>

static plan_facts facts_of(tether_task task, const tether_result *result) {
    return (plan_facts){
        .solved = true,
        .is_plan = task != TETHER_TASK_CONFIGURATIONS && task != TETHER_TASK_CHECK &&
                   task != TETHER_TASK_REACH,
        .optimal = result->optimal,
        .map_cache_hit = result->stats->map_cache_hit,
        .goal_hits = result->stats->goal_hits,
        .goal_misses = result->stats->goal_misses,
    };
}

static void solve(call *c, const plan_request *parsed, const tether_map *map) {
    tether_result *result = NULL;
    tether_error error;
    tether_status status = call_solve(c, map, parsed->request, &result, &error);
    if (status == TETHER_OK) {
        c->plan = facts_of(parsed->request.task, result);
        c->is_geojson =
            c->prefers_geojson && (c->plan.is_plan || parsed->request.task == TETHER_TASK_REACH);
        call_answer(c, 200,
                    c->is_geojson ? answer_write_geojson(parsed, result)
                                  : answer_write(parsed, map, result));
    } else {
        problem_from_solve(&c->failure, parsed, &error);
    }
    if (problem_http_status(c->failure.code) == 422) {
        call_answer(c, 422, answer_write_refusal(parsed, map, &c->failure, result));
    }
    tether_result_free(result);
}

static void release_map(void *entry) {
    cache_release(entry);
}

/* The call's id stays that of the map on which it plans. */
static const tether_map *find_mask(void *context, const char *reference, scope *holder) {
    call *c = context;
    char own_id[sizeof c->map_id];
    memcpy(own_id, c->map_id, sizeof own_id);
    cache_entry *entry = hold_stored_map(c, reference);
    memcpy(c->map_id, own_id, sizeof own_id);
    if (!entry) {
        return NULL;
    }
    scope_defer(holder, release_map, entry);
    const site *place = cache_value(entry);
    return place->map;
}

void handle_plan(call *c) {
    const map_finder finder = {find_mask, c};
    plan_request *parsed =
        plan_request_parse(&finder, c->route->task, c->body.bytes, c->body.length,
                           &c->service->settings->input, &c->failure);
    if (!parsed) {
        return;
    }
    cache_entry *map =
        parsed->map ? hold_given_map(c, parsed->map, "/map") : hold_stored_map(c, parsed->map_id);
    if (map) {
        memcpy(parsed->map_id, c->map_id, sizeof parsed->map_id);
        const site *place = cache_value(map);
        if (plan_request_on_site(&parsed, place, c->body.bytes, c->body.length,
                                 &c->service->settings->input, &c->failure)) {
            solve(c, parsed, place->map);
        } else if (problem_http_status(c->failure.code) == 422) {
            call_answer(c, 422, answer_write_refusal(parsed, place->map, &c->failure, NULL));
        }
        cache_release(map);
    } else if (!parsed->map) {
        (void)snprintf(c->failure.pointer, sizeof c->failure.pointer, "/map_id");
    }
    plan_request_free(parsed);
}
