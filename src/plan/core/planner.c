#include "plan/core/planner.h"

#include "plan/core/request.h"

planner *planner_open(scope *s, const tether_map *map, const tether_request *request) {
    planner *p = NEW_ZEROED(s, planner, 1);
    p->scope = p->funnel.scope = s;
    p->map = map;
    p->request = request_read(s, map, request);
    p->budget = (budget){.scope = s,
                         .deadline_ms = INFINITY,
                         .cancelled = p->request.cancelled,
                         .context = p->request.context};
    p->limit = lesser(p->request.tether_length * map->frame.scale + ROUNDING, LONGEST_CABLE);
    p->most_wrap = ANY_WRAP;
    p->most_wrap.angle = p->request.wrap_limit < 0 ? INFINITY : p->request.wrap_limit + WRAP_NOISE;
    p->wrap_on_legs = p->most_wrap;
    p->stats = NEW_ZEROED(s, tether_stats, 1);
    return p;
}

planner *planner_fork(const planner *p, scope *s) {
    planner *fork = scope_copy(s, p, 1, sizeof *p);
    fork->scope = fork->budget.scope = s;
    fork->stats = NEW_ZEROED(s, tether_stats, 1);
    fork->overdraw = 0;
    fork->wrap_on_legs = fork->most_wrap;
    fork->is_trapped = false;
    fork->start_in_zone = NULL;
    fork->funnel = (funnel){.scope = s};
    fork->aids = (search_aids){0};
    return fork;
}

double planner_shorten(planner *p, lift from, lift to) {
    p->stats->ups++;
    return funnel_shorten(&p->funnel, &p->configs.paths, from, to, NULL);
}
