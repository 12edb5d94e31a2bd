#include "plan/search/goal_costs.h"

cost_to_go *goal_cost_to_go(planner *p, goal_costs *b, cost_measure measure) {
    measure = config_cover_is_disc(&p->configs) ? measure : PATH_LENGTH;
    if (!b->by_measure[measure]) {
        b->by_measure[measure] = cost_to_go_open(
            b->scope, &p->budget, p->space, b->place,
            (cost_options){measure, {0, 0}, measure == PATH_LENGTH ? b->focus : NULL});
    }
    return b->by_measure[measure];
}
