#include "plan/tour/exact/lists.h"

#include "plan/tour/exact/dp_bounds.h"
#include "plan/tour/exact/exact_tour.h"

int32_t first_pool_size(int32_t count) {
    return count <= FEW_GOALS ? POOL_FOR_FEW : POOL_FOR_MANY;
}

int32_t list_cap(const planner *p, int32_t count, int32_t most) {
    if (p->request.task == TETHER_TASK_TTSP && count > FEW_GOALS) {
        return 0;
    }
    return gcp_cap(p, count,
                   (int32_t)lesser(CONFIGS_PER_GOAL_PER_MS * p->request.time_limit_ms, most));
}

int32_t short_list_cap(const planner *p, int32_t count) {
    return list_cap(p, count,
                    p->request.task == TETHER_TASK_TMV ? SHORT_LIST_ORDERED : SHORT_LIST_UNORDERED);
}

static bool fits(const goal *g, int32_t cap) {
    return !g->set || (config_set_is_complete(g->set) && g->set->count <= cap);
}

/* The goal nearest to home has the most spare cable and so, as a rule, the most states. If they
 * cannot be listed, listing the others would prove nothing. */
bool list_goals(planner *p, goal *goals, int32_t count, int32_t cap, double deadline_ms) {
    gcp_options options = {p->limit, cap == 0 && count > FEW_GOALS ? 0 : first_pool_size(count),
                           cap, deadline_ms, false};
    heap_entry nearest = {INFINITY, NONE};
    for (int32_t i = 0; i < count; i++) {
        double distance =
            goals[i].problem ? INFINITY : point_distance(goals[i].place.at, p->home.at);
        nearest = distance < nearest.key ? (heap_entry){distance, i} : nearest;
    }
    if (nearest.item != NONE && cap > 0) {
        gcp_for_goals(p, &goals[nearest.item], 1, options);
        options.list_up_to = fits(&goals[nearest.item], cap) ? cap : 0;
    }
    gcp_for_goals(p, goals, count, options);
    bool complete = options.list_up_to > 0;
    for (int32_t i = 0; i < count; i++) {
        complete &= fits(&goals[i], cap);
    }
    return complete;
}

double solve_lists(pools *all, tour *best) {
    int32_t last = pools_last_set(all), *sizes = NEW(all->planner->scope, int32_t, last + 1);
    for (int32_t set = 0; set <= last; set++) {
        sizes[set] = set > 0 && set < last ? all->goals[set - 1].set->count : 1;
    }
    bool is_affordable = dp_is_affordable(all, sizes);
    for (int32_t set = 1; set < last && is_affordable; set++) {
        pools_import(all, set, all->goals[set - 1].set, sizes[set]);
        is_affordable = !budget_expired(&all->planner->budget);
    }
    return is_affordable ? exact_tour(all, best) : 0;
}
