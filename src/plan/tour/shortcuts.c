#include "plan/tour/shortcuts.h"

#include "plan/cover/taut_tree.h"

typedef struct shortcutter {
    pool_growth *growth;
    pools *pools;
    planner *planner;
    tour *tour;
    int32_t step; /* 1 along the tour, -1 against it */
    lift chain[LONGEST_SHORTCUT];
} shortcutter;

static lift state_at(const shortcutter *s, int32_t position) {
    return s->pools->all.items[s->tour->visits[position].node].state;
}

static double leg_after(const shortcutter *s, int32_t position) {
    return s->tour->visits[s->step > 0 ? position + 1 : position].leg;
}

static bool is_goal(const shortcutter *s, int32_t position) {
    return position > 0 && position + 1 < s->tour->count;
}

/* Returns how many states of the chain, which begins at `first`, make the shortest tour. */
static int32_t best_chain(shortcutter *s, int32_t first, double gain) {
    planner *p = s->planner;
    int32_t best = 0, admitted = 0;
    double best_gain = LENGTH_NOISE;
    for (int32_t count = 1, at = first;; count++, at += s->step) {
        lift last = s->chain[count - 1], next = state_at(s, at + s->step);
        double net =
            gain + leg_after(s, at) - (next.node == NONE ? 0 : planner_shorten(p, last, next));
        for (; net > best_gain && admitted < count; admitted++) {
            if (!planner_admits(p, s->chain[admitted])) {
                return best;
            }
        }
        best = net > best_gain ? count : best;
        best_gain = greater(best_gain, net);
        if (count == LONGEST_SHORTCUT || !is_goal(s, at + s->step)) {
            return best;
        }
        s->chain[count] =
            cover_replay(&p->configs.paths, last, &p->configs.paths, state_at(s, at), next);
    }
}

static bool try_chain(shortcutter *s, int32_t first, lift state, double gain) {
    s->chain[0] = state;
    int32_t count = is_goal(s, first) ? best_chain(s, first, gain) : 0;
    for (int32_t i = 0; i < count; i++) {
        visit *changed = &s->tour->visits[first + i * s->step];
        changed->node = pools_add(s->pools, changed->set, s->chain[i]);
    }
    if (count > 0) {
        tour_measure(&s->pools->gtsp, s->tour);
    }
    return count > 0;
}

/* The shorter leg may change the states after it, or keep those and change the ones before. */
static bool try_shortcut(shortcutter *s, int32_t position, lift arrival) {
    cover *paths = &s->planner->configs.paths;
    lift from = state_at(s, position), to = state_at(s, position + s->step);
    double gain = leg_after(s, position) - planner_shorten(s->planner, from, arrival);
    shortcutter turned = *s;
    turned.step = -s->step;
    return gain > LENGTH_NOISE &&
           (try_chain(s, position + s->step, arrival, gain) ||
            try_chain(&turned, position, cover_replay(paths, to, paths, arrival, from), gain));
}

/* Follows the leg, and turns off to the plain shortest way wherever that parts from it. */
static bool try_turning_off(shortcutter *s, scope *memory, int32_t position,
                            cost_to_go *distances) {
    config_cover *r = &s->planner->configs;
    const mesh *m = s->planner->space->mesh;
    lift at = state_at(s, position);
    cover leg;
    bend_list line = {0};
    cover_open(&leg, memory, m, cover_place(&r->paths, at));
    cover_taut_line(
        memory, &leg,
        cover_replay(&leg, cover_origin(&leg), &r->paths, at, state_at(s, position + s->step)),
        &line);
    double left = leg_after(s, position);
    for (const bend *b = line.items + 1; b + 1 < line.items + line.count; b++) {
        at = cover_advance(&r->paths, at, b->at);
        left -= point_distance(b[-1].at, b->at);
        int32_t tangent = tangent_for(m, b->corner, point_minus(b->at, b[-1].at));
        if (cost_to_go_settle(distances, tangent, left) >= left - LENGTH_NOISE ||
            !cost_to_go_is_exact(distances, tangent)) {
            break;
        }
        int32_t onward = cost_to_go_next(distances, tangent), mark = r->paths.nodes.count;
        if ((onward == NONE ? NONE : onward / 2) != b[1].corner) {
            if (try_shortcut(s, position, cost_to_go_follow(&r->paths, at, distances, tangent))) {
                return true;
            }
            config_cover_truncate(r, mark);
        }
    }
    return false;
}

static bool try_leg(shortcutter *s, int32_t position) {
    planner *p = s->planner;
    const visit *from = &s->tour->visits[position], *to = from + s->step;
    if (pools_is_open_end(s->pools, from->node) ||
        leg_after(s, position) < gtsp_bound(&s->pools->gtsp, from->set, to->set) + LENGTH_NOISE) {
        return false;
    }
    int32_t nearest = pool_add_nearest(s->growth, to->set, from->node),
            mark = p->configs.paths.nodes.count;
    if (try_shortcut(s, position, s->pools->all.items[nearest].state)) {
        return true;
    }
    config_cover_truncate(&p->configs, mark);
    cost_to_go *distances = goal_cost_to_go(p, pool_goal_costs(s->growth, to->set), PATH_LENGTH);
    scope *memory = scope_open(p->scope);
    bool is_shorter = try_turning_off(s, memory, position, distances);
    scope_close(memory);
    return is_shorter;
}

bool take_shortcuts(pool_growth *r, tour *t) {
    shortcutter s = {.growth = r, .pools = r->pools, .planner = r->pools->planner, .tour = t};
    bool is_shorter = false;
    for (s.step = 1; s.step >= -1; s.step -= 2) {
        for (int32_t at = s.step > 0 ? 0 : t->count - 1;
             is_goal(&s, at + s.step) && !budget_expired(&s.planner->budget); at += s.step) {
            is_shorter |= try_leg(&s, at);
        }
    }
    return is_shorter;
}
