#include "plan/tasks/tmv_ttsp.h"

#include "plan/output/result.h"
#include "plan/state/finish.h"
#include "plan/state/goals.h"
#include "plan/tour/lists.h"
#include "plan/tour/strategy.h"

/* A closed tour is as short either way round, and which was found depends on the method. */
static void choose_direction(tour_job *t, lift start, lift end) {
    visit *visits = t->best.visits;
    bool is_closed = start.node == end.node && point_equal(start.at, end.at);
    if (is_closed && !t->pools->gtsp.ordered && visits[1].set > visits[t->count].set) {
        visits_reverse(visits + 1, visits + t->count);
    }
}

static void write_plan(tour_job *t, lift start, lift end) {
    planner *p = t->planner;
    choose_direction(t, start, end);
    leg_end *ends = NEW(p->scope, leg_end, t->count + 1);
    size_t *sizes = NEW_ZEROED(p->output, size_t, p->request.goal_count);
    for (int32_t i = 0; i < t->count; i++) {
        const visit *c = &t->best.visits[i + 1];
        ends[i] = (leg_end){t->pools->all.items[c->node].state, t->goals[c->set - 1].index};
        if (ends[i].goal != NONE) {
            sizes[ends[i].goal] = (size_t)t->pools->sets[c->set].count;
        }
    }
    ends[t->count] = (leg_end){end, NONE};
    p->stats->configurations = sizes;
    p->stats->configuration_count = p->request.goal_count;
    result_plan(p, start, ends, t->count + (end.node != NONE), t->bound);
}

void task_tour(planner *p) {
    int32_t asked = (int32_t)p->request.goal_count;
    bool is_ordered = p->request.task == TETHER_TASK_TMV;
    tour_job t = {p, snap_goals(p),
                  .short_cap = list_cap(p, is_ordered ? SHORT_LIST_ORDERED : SHORT_LIST_UNORDERED)};
    if (finishes_at_point(&p->request)) {
        t.goals = scope_resize(p->scope, t.goals, (size_t)asked + 1, sizeof *t.goals);
        t.goals[asked++] = finish_goal(p);
    }
    t.is_listed =
        list_goals(p, t.goals, asked, t.short_cap, planner_deadline(p, UNTIL_SHORT_LISTS));
    goals_count_hits(p, t.goals, asked);
    doors known = {0};
    for (goal *g = t.goals; g < t.goals + asked; g++) {
        if (!g->set || g->set->count == 0) {
            goal_settle(p, g, &known, g->set && config_set_is_complete(g->set));
        }
        if (g->problem == TETHER_REASON_NONE) {
            t.is_listed &= config_set_is_complete(g->set);
            t.goals[t.count++] = *g;
        }
    }
    if (planner_refuses(p)) {
        return;
    }
    solve_tour(&t, p->start, p->end);
    write_plan(&t, p->start, p->end);
}
