#include "plan/tour/triangles/triangle_bound.h"

#include "base/clock.h"
#include "plan/core/rules.h"
#include "plan/tour/pools/ups.h"
#include "plan/tour/triangles/round_trip.h"

typedef struct trip_job {
    scope *scope;
    pools *pools;
    tour *best;
    double way_back;
    int32_t *ranks;          /* by set: a trip of n goals takes those below n */
    int32_t sets[MAX_STOPS]; /* of the goals of the trip in hand */
    outline outline;         /* made on first use */
    double began_ms;         /* of the trip in hand */
} trip_job;

/* Half of ROUNDING is left for what the dynamic programme rounds away. */
static double ceiling_of(const trip_job *j) {
    return j->best->length + j->way_back - 0.5 * ROUNDING;
}

static int32_t position_in_order(const tour *t, int32_t set) {
    int32_t position = 1;
    while (t->visits[position].set < set) {
        position++;
    }
    return position;
}

/* The trip's admissible states join the pools. If all are, it is a tour. */
static double take_trip(void *job, const trip *found) {
    trip_job *j = job;
    pools *all = j->pools;
    tour partial = tour_open(j->scope, &all->gtsp);
    for (const trip_stop *s = found->stops; s < found->stops + found->count; s++) {
        int32_t set = j->sets[s->goal];
        if (set != pools_last_set(all) && planner_admits(all->planner, s->state)) {
            tour_insert(&all->gtsp, &partial,
                        all->gtsp.ordered ? position_in_order(&partial, set) : partial.count - 1,
                        set, pools_add(all, set, s->state));
        }
    }
    if (partial.count == all->gtsp.count) {
        tour_keep_shorter(&all->gtsp, j->best, &partial);
    }
    return ceiling_of(j);
}

static double saving_at(pools *all, const visit *v) {
    return ups_cost(all, v[-1].node, v->node) + ups_cost(all, v->node, v[1].node) -
           ups_cost(all, v[-1].node, v[1].node);
}

/* Takes from the best tour, again and again, the goal that adds least. */
static void rank_goals(trip_job *j) {
    int32_t count = j->best->count;
    visit *left = scope_copy(j->scope, j->best->visits, (size_t)count, sizeof *left);
    j->ranks = NEW_ZEROED(j->scope, int32_t, count);
    for (int32_t i = 1; i < count - 1; i++) {
        left[i].leg = saving_at(j->pools, &left[i]);
    }
    while (count > 2) {
        int32_t least = 1;
        for (int32_t i = 2; i < count - 1; i++) {
            least = left[i].leg < left[least].leg ? i : least;
        }
        j->ranks[left[least].set] = --count - 2;
        for (int32_t i = least; i < count; i++) {
            left[i] = left[i + 1];
        }
        for (int32_t i = least > 1 ? least - 1 : 1; i <= least && i < count - 1; i++) {
            left[i].leg = saving_at(j->pools, &left[i]);
        }
    }
}

/* Croes's 2-opt, on a cycle whose first visit is also its last. Returns the length. */
static double uncross(pools *all, visit *cycle, int32_t count) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (visit *a = cycle + 1; a < cycle + count - 1; a++) {
            for (visit *b = a + 1; b < cycle + count - 1; b++) {
                if (ups_cost(all, a[-1].node, b->node) + ups_cost(all, a->node, b[1].node) <
                    ups_cost(all, a[-1].node, a->node) + ups_cost(all, b->node, b[1].node) -
                        LENGTH_NOISE) {
                    visits_reverse(a, b);
                    has_changed = true;
                }
            }
        }
    }
    double length = 0;
    for (int32_t i = 1; i < count; i++) {
        length += ups_cost(all, cycle[i - 1].node, cycle[i].node);
    }
    return length;
}

static void open_outline(trip_job *j) {
    planner *p = j->pools->planner;
    const mesh *m = p->space->mesh;
    double depth = greater(OUTLINE_DEPTH_IN_RADII * p->space->radius,
                           OUTLINE_DEPTH_IN_TOURS * j->best->length);
    j->outline = outline_simplify(j->scope, &p->budget, m, m->components[p->home.triangle], depth);
    if (j->outline.share_kept > OUTLINE_MOST_KEPT) {
        j->outline = outline_simplify(j->scope, &p->budget, m, m->components[p->home.triangle], 0);
    }
}

/* Returns false, and does nothing, if the best tour's states at those goals show that they cannot
 * raise the bound. */
static bool solve_for(trip_job *j, int32_t goal_count, double *bound) {
    planner *p = j->pools->planner;
    visit cycle[MAX_STOPS + 1];
    int32_t count = 0;
    for (int32_t i = 0; i < j->best->count - (j->way_back == 0); i++) {
        cycle[count] = j->best->visits[i];
        count += j->ranks[cycle[count].set] < goal_count;
    }
    cycle[count] = cycle[0];
    double with_way_back = *bound + j->way_back;
    if (uncross(j->pools, cycle, count + 1) <= with_way_back + ROUNDING) {
        return false;
    }
    if (!j->outline.real) {
        open_outline(j);
    }
    j->began_ms = clock_ms();
    place goals[MAX_STOPS];
    round_trip_query q = {&j->outline,
                          &p->configs.paths,
                          j->pools->all.items[START_NODE].state,
                          goals,
                          count - 1,
                          .ceiling = ceiling_of(j),
                          .take = take_trip,
                          .context = j};
    for (int32_t i = 0; i < q.goal_count; i++) {
        lift state = j->pools->all.items[cycle[i + 1].node].state;
        j->sets[i] = cycle[i + 1].set;
        goals[i] = cover_place(q.states, state);
        q.known.stops[q.known.count++] = (trip_stop){i, state};
    }
    *bound = greater(*bound, bound_round_trip(j->scope, &p->budget, q) - j->way_back);
    return true;
}

/* How many goals to take next, after a trip of `done`. Only all of them can give a proof, which is
 * worth a risk. */
static int32_t affordable_goals(trip_job *j, int32_t done, int32_t most) {
    const planner *p = j->pools->planner;
    double took_ms = clock_ms() - j->began_ms;
    double left_ms = p->budget.deadline_ms - clock_ms();
    double goals = done * pow(greater(left_ms, 0) / greater(took_ms, 1e-3), 1 / TRIP_TIME_EXPONENT);
    bool is_all = most == j->pools->gtsp.count - 2;
    return goals + is_all >= most ? most : (int32_t)lesser(goals, done + TRIP_MOST_ADDED);
}

void triangle_bound(pools *all, tour *best, double *bound) {
    if (pools_is_open_end(all, END_NODE)) {
        return;
    }
    trip_job j = {scope_open(all->planner->scope), all, best,
                  .way_back = ups_cost(all, START_NODE, END_NODE)};
    int32_t most = (int32_t)lesser(MAX_STOPS - 1 - (j.way_back > 0), all->gtsp.count - 2);
    rank_goals(&j);
    int32_t done = 0, next = most > TRIP_GOALS_AT_ONCE ? TRIP_FIRST_GOALS : most;
    while (next > done && *bound < best->length - ROUNDING &&
           !budget_expired(&all->planner->budget)) {
        done = next;
        next = solve_for(&j, done, bound) ? affordable_goals(&j, done, most)
                                          : (int32_t)lesser(done + 1, most);
    }
    scope_close(j.scope);
}
