#include "plan/core/planner.h"

#include "plan/core/request.h"

typedef struct owned_result {
    tether_result result; /* first, so that the two share an address */
    tether_stats stats;
    scope *memory;
} owned_result;

planner *planner_open(scope *s, const tether_map *map, const tether_request *request) {
    planner *p = NEW_ZEROED(s, planner, 1);
    p->scope = p->funnel.scope = s;
    p->map = map;
    p->request = request_read(s, map, request);
    p->has_default_tolerance = request->tolerance < 0;
    p->has_default_snap = request->snap < 0;
    p->budget = (budget){.scope = s,
                         .deadline_ms = INFINITY,
                         .cancelled = p->request.cancelled,
                         .context = p->request.context};
    p->limit = lesser(p->request.tether_length * map->frame.scale + ROUNDING, LONGEST_CABLE);
    p->most_wrap = p->wrap_on_legs =
        (wrapping){p->request.wrap_limit < 0 ? INFINITY : p->request.wrap_limit + WRAP_NOISE, true};
    planner_set_snap(p, p->request.snap);
    p->output = scope_open(s);
    owned_result *owned = NEW_ZEROED(p->output, owned_result, 1);
    owned->memory = p->output;
    p->result = &owned->result;
    p->result->stats = p->stats = &owned->stats;
    p->result->precision = planner_to_world(p, 1);
    return p;
}

planner *planner_fork(const planner *p, scope *s) {
    planner *fork = scope_copy(s, p, 1, sizeof *p);
    fork->scope = fork->output = fork->budget.scope = s;
    fork->funnel = (funnel){.scope = s};
    fork->overdraw = fork->snap_used = 0;
    fork->wrap_on_legs = fork->most_wrap;
    fork->trap = (cable_trap){0};
    fork->to_home = NULL;
    fork->from_home = NULL;
    fork->flood = NULL;
    fork->folding = NULL;
    fork->start_in_zone = NULL;
    fork->given = (given_list){0};
    fork->result = NEW_ZEROED(s, tether_result, 1);
    fork->stats = NEW_ZEROED(s, tether_stats, 1);
    fork->warnings = (warning_list){0};
    fork->warning_places = (warning_place_list){0};
    fork->skipped = (skipped_list){0};
    return fork;
}

void planner_set_snap(planner *p, double snap) {
    p->request.snap = snap;
    p->snap = lesser(snap * p->map->frame.scale, LONGEST_CABLE);
}

static const tether_point *const *warning_positions(const planner *p) {
    const tether_point **positions = NEW_ZEROED(p->output, const tether_point *, p->warnings.count);
    for (int32_t i = 0; i < p->warnings.count; i++) {
        for (int32_t k = 0; k < p->warning_places.count; k++) {
            if (p->warning_places.items[k].detail == p->warnings.items[i].detail) {
                positions[i] = p->warning_places.items[k].position;
            }
        }
    }
    return positions;
}

tether_result *planner_close(planner *p) {
    p->result->warning_positions = warning_positions(p);
    p->result->warnings = p->warnings.items;
    p->result->warning_count = (size_t)p->warnings.count;
    p->result->skipped = p->skipped.items;
    p->result->skipped_count = (size_t)p->skipped.count;
    scope_detach(p->output);
    return p->result;
}

void tether_result_free(tether_result *result) {
    if (result) {
        scope_close(((owned_result *)result)->memory);
    }
}

double planner_deadline(const planner *p, double share) {
    return p->began_ms + share * p->request.time_limit_ms;
}

void planner_run_phase(planner *p, double deadline_ms, void (*body)(void *), void *argument) {
    double outer_ms = p->budget.deadline_ms;
    p->budget = budget_until(p->budget, deadline_ms);
    body(argument);
    p->budget = budget_until(p->budget, outer_ms);
}

void planner_out_of_time(const planner *p, scope *s) {
    scope_fail(s, TETHER_TIME_LIMIT, "/time_limit_ms",
               "No valid plan was found within the search's bounds and time_limit_ms of %g. Raise "
               "it, or send fewer goals.",
               p->request.time_limit_ms);
}

void planner_warn(planner *p, const char *code, const char *detail) {
    PUSH(p->output, p->warnings, (tether_warning){code, scope_format(p->output, "%s", detail)});
}

void planner_warn_at(planner *p, const char *code, tether_point position, const char *detail) {
    planner_warn(p, code, detail);
    const tether_point *kept = scope_copy(p->output, &position, 1, sizeof position);
    PUSH(p->output, p->warning_places, (warning_place){LAST(p->warnings).detail, kept});
}

void planner_note_refusal(planner *p, vec at) {
    tether_point position = frame_to_world(&p->map->frame, at);
    p->result->refused_at = scope_copy(p->output, &position, 1, sizeof position);
}

void planner_skip(planner *p, tether_skipped goal) {
    PUSH(p->output, p->skipped, scope_copy(p->output, &goal, 1, sizeof goal));
}

double planner_shorten(planner *p, lift from, lift to) {
    p->stats->ups++;
    return funnel_shorten(&p->funnel, &p->configs.paths, from, to, NULL);
}
