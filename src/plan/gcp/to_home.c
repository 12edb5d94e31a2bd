#include "plan/gcp/to_home.h"

#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/search/spread.h"

static cost_to_go *to_home(planner *p) {
    if (!p->aids.to_home) {
        p->aids.to_home =
            cost_to_go_open(p->scope, &p->budget, p->space, p->home,
                            (cost_options){CABLE_BOUND, p->configs.root_offset, NULL});
    }
    return p->aids.to_home;
}

double to_home_reach(planner *p, place at) {
    cost_to_go *costs = to_home(p);
    place_links ways = links_from_place(&costs->view, p->space->graph, at, (vec){0, 0});
    double bound = cost_to_go_distance(costs, &p->configs.paths.walker, &ways, INFINITY);
    scope_free(costs->scope, ways.links);
    return bound;
}

config_set *spread_config(planner *p, place at) {
    lift state = spread_to(p, at);
    config_set *set = config_set_of_one(p, state);
    set->unlisted_from = config_cover_is_disc(&p->configs) ? point_distance(p->anchor.at, at.at)
                                                           : set->states[0].cable;
    return set;
}

/* Returns false if the work is too much. `bound` then comes from the part that is not. */
static bool reach_cheaply(planner *p, place at, double *bound) {
    cost_to_go *costs = to_home(p);
    costs->only_if_cheap = true;
    *bound = to_home_reach(p, at);
    /* Any amount is right; this much makes the cost-to-go exact along the best paths. */
    double needed = *bound + 2 * cable_bound_dip(p->space) + 2 * p->configs.root_reach;
    cost_to_go_grow(costs, needed, INT64_MAX);
    costs->only_if_cheap = false;
    if (p->budget.expired) {
        planner_out_of_time(p, p->scope);
    }
    *bound = lesser(*bound, costs->cheap_frontier - cable_bound_dip(p->space) - costs->ignored);
    return needed < costs->cheap_frontier;
}

const config_set *to_home_reach_or_spread(planner *p, place at) {
    double bound = 0;
    if (reach_cheaply(p, at, &bound)) {
        return NULL;
    }
    config_set *set = spread_config(p, at);
    set->unlisted_from = greater(set->unlisted_from, bound - config_bound_limit(&p->configs, 0));
    /* Only a heuristic could give a free cable that breaks a rule, but none may be returned. */
    lift cable = config_cable(&p->configs, config_set_lift(p, set, 0));
    if (p->is_trapped || cable_keeps_rules(p, &p->configs, &p->budget, cable)) {
        return set;
    }
    to_home_reach(p, at);
    return NULL;
}

double cable_bound_to(planner *p, place at) {
    double bound = 0;
    return reach_cheaply(p, at, &bound) ? to_home_reach(p, at)
                                        : spread_config(p, at)->states[0].cable;
}
