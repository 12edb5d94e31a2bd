#include "plan/tasks/tmv_ttsp.h"

#include "plan/core/time_limit.h"
#include "plan/output/result.h"
#include "plan/report/report.h"
#include "plan/state/finish.h"
#include "plan/state/goals.h"
#include "plan/tour/exact/lists.h"
#include "plan/tour/strategy.h"
#include "plan/tour/zoned_tour.h"

/* A closed tour is as short either way round, and which was found depends on the method. */
static void choose_direction(tour_job *t, lift start, lift end) {
    visit *visits = t->best.visits;
    bool is_closed = start.node == end.node && point_equal(start.at, end.at);
    if (is_closed && !t->pools->gtsp.ordered && visits[1].set > visits[t->count].set) {
        visits_reverse(visits + 1, visits + t->count);
    }
}

/* The request's goals, and then a finish at a point. A goal that is asked for again is planned once
 * and visited in the same state each time, which adds no length. So the bound holds for them all.
 */
typedef struct asked_goals {
    goal *all;
    int32_t count;
    int32_t *originals; /* by goal: the first one that it repeats, or itself */
    int32_t *repeats;   /* by goal: the next one that repeats it, or NONE */
} asked_goals;

static bool is_repeat(const goal *a, const goal *b) {
    return !a->problem && !b->problem && b->index != NONE &&
           a->place.triangle == b->place.triangle && point_equal(a->place.at, b->place.at);
}

/* In a given order, a goal repeats only the one just before it. */
static asked_goals read_goals(planner *p) {
    asked_goals asked = {snap_goals(p), (int32_t)p->request.goal_count, NULL, NULL};
    if (finishes_at_point(&p->request)) {
        asked.all = scope_resize(p->scope, asked.all, (size_t)asked.count + 1, sizeof *asked.all);
        asked.all[asked.count++] = finish_goal(p);
    }
    asked.originals = NEW(p->scope, int32_t, asked.count);
    asked.repeats = NEW(p->scope, int32_t, asked.count);
    for (int32_t i = 0; i < asked.count; i++) {
        asked.originals[i] = i;
        asked.repeats[i] = NONE;
        int32_t earliest = p->request.task == TETHER_TASK_TMV && i > 0 ? i - 1 : 0;
        for (int32_t k = i - 1; k >= earliest && asked.originals[i] == i; k--) {
            if (is_repeat(&asked.all[k], &asked.all[i])) {
                asked.originals[i] = asked.originals[k];
                asked.repeats[k] = i;
            }
        }
    }
    return asked;
}

/* Lists the states of the distinct goals, and shares them with their repeats. */
static void list_distinct(tour_job *t, const asked_goals *asked) {
    planner *p = t->planner;
    goal *distinct = NEW(p->scope, goal, asked->count);
    int32_t count = 0;
    for (int32_t i = 0; i < asked->count; i++) {
        distinct[count] = asked->all[i];
        count += asked->originals[i] == i;
    }
    t->short_cap = short_list_cap(p, count - finishes_at_point(&p->request));
    t->is_listed =
        list_goals(p, distinct, count, t->short_cap, planner_deadline(p, UNTIL_SHORT_LISTS));
    for (int32_t i = 0; i < asked->count; i++) {
        const goal *listed =
            asked->originals[i] == i ? distinct++ : &asked->all[asked->originals[i]];
        asked->all[i].set = listed->set;
        asked->all[i].was_cached = listed->was_cached;
    }
    goals_count_hits(p, asked->all, asked->count);
}

/* A goal that is out of reach is reported each time that it was asked for. */
static void keep_reachable(tour_job *t, const asked_goals *asked) {
    tolerance_trials known = {0};
    t->goals = NEW(t->planner->scope, goal, asked->count);
    for (int32_t i = 0; i < asked->count; i++) {
        goal *g = &asked->all[i];
        const goal *original = &asked->all[asked->originals[i]];
        if (original != g && !original->problem) {
            continue;
        }
        if (!g->set || g->set->count == 0 || t->planner->zones) {
            goal_settle(t->planner, g, &known,
                        g->set && g->set->count == 0 && config_set_is_complete(g->set));
        }
        if (g->problem == TETHER_REASON_NONE) {
            t->is_listed &= config_set_is_complete(g->set);
            t->goals[t->count++] = *g;
        }
    }
}

static void write_plan(tour_job *t, const asked_goals *asked) {
    planner *p = t->planner;
    choose_direction(t, p->start, p->end);
    ARRAY(leg_end) ends = {0};
    size_t *sizes = NEW_ZEROED(p->report->memory, size_t, p->request.goal_count);
    for (const visit *v = t->best.visits + 1; v <= t->best.visits + t->count; v++) {
        lift state = t->pools->all.items[v->node].state;
        int32_t index = t->goals[v->set - 1].index;
        if (index == NONE) {
            PUSH(p->scope, ends, (leg_end){.state = state, .goal = NONE});
        }
        for (; index != NONE; index = asked->repeats[index]) {
            PUSH(p->scope, ends, (leg_end){.state = state, .goal = index});
            sizes[index] = (size_t)t->pools->sets[v->set].count;
        }
    }
    if (p->end.node != NONE) {
        PUSH(p->scope, ends, (leg_end){.state = p->end, .goal = NONE});
    }
    p->stats->configurations = sizes;
    p->stats->configuration_count = p->request.goal_count;
    result_plan(p, p->start, ends.items, ends.count, t->bound);
}

void task_tour(planner *p) {
    asked_goals asked = read_goals(p);
    tour_job t = {.planner = p, .began_ms = p->began_ms, .allowed_ms = p->request.time_limit_ms};
    list_distinct(&t, &asked);
    keep_reachable(&t, &asked);
    if (!report_refuses(p)) {
        if (p->zones) {
            solve_zoned_tour(&t);
        } else {
            solve_tour(&t, p->start, p->end);
        }
        write_plan(&t, &asked);
    }
}
