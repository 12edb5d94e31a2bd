#include "plan/chains.h"

#include "plan/taut_tree.h"

enum { LONGEST_CHAIN = 24 };

typedef struct shifter {
    refiller *refiller;
    stops *stops;
    planner *planner;
    tour *tour;
    int32_t step; /* 1 along the tour, -1 against it */
    lift chain[LONGEST_CHAIN];
} shifter;

static lift state_at(const shifter *s, int32_t position) {
    return s->stops->all.items[s->tour->calls[position].node].state;
}

static double leg_after(const shifter *s, int32_t position) {
    return s->tour->calls[s->step > 0 ? position + 1 : position].leg;
}

static bool is_goal(const shifter *s, int32_t position) {
    return position > 0 && position + 1 < s->tour->count;
}

/* Returns how many states of the chain, which begins at `first`, make the shortest tour. */
static int32_t best_chain(shifter *s, int32_t first, double gain) {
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
        if (count == LONGEST_CHAIN || !is_goal(s, at + s->step)) {
            return best;
        }
        s->chain[count] = cover_replay(&p->rig.paths, last, &p->rig.paths, state_at(s, at), next);
    }
}

static bool try_chain(shifter *s, int32_t first, lift state, double gain) {
    s->chain[0] = state;
    int32_t count = is_goal(s, first) ? best_chain(s, first, gain) : 0;
    for (int32_t i = 0; i < count; i++) {
        call *changed = &s->tour->calls[first + i * s->step];
        changed->node = stops_add(s->stops, changed->set, s->chain[i]);
    }
    if (count > 0) {
        tour_measure(&s->stops->clusters, s->tour);
    }
    return count > 0;
}

/* The shorter leg may change the states after it, or keep those and change the ones before. */
static bool try_shortcut(shifter *s, int32_t position, lift arrival) {
    cover *paths = &s->planner->rig.paths;
    lift from = state_at(s, position), to = state_at(s, position + s->step);
    double gain = leg_after(s, position) - planner_shorten(s->planner, from, arrival);
    shifter turned = *s;
    turned.step = -s->step;
    return gain > LENGTH_NOISE &&
           (try_chain(s, position + s->step, arrival, gain) ||
            try_chain(&turned, position, cover_replay(paths, to, paths, arrival, from), gain));
}

/* Follows the leg, and turns off to the plain shortest way wherever that parts from it. */
static bool try_turning_off(shifter *s, scope *memory, int32_t position, field *distances) {
    rig *r = &s->planner->rig;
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
        at = sure_move(&r->paths, at, b->at);
        left -= spot_distance(b[-1].at, b->at);
        int32_t tangent = tangent_for(m, b->corner, spot_minus(b->at, b[-1].at));
        if (field_settle(distances, tangent, left) >= left - LENGTH_NOISE ||
            !field_is_exact(distances, tangent)) {
            break;
        }
        int32_t onward = field_next(distances, tangent), mark = r->paths.nodes.count;
        if ((onward == NONE ? NONE : onward / 2) != b[1].corner) {
            if (try_shortcut(s, position, follow_field(&r->paths, at, distances, tangent))) {
                return true;
            }
            rig_forget_since(r, mark);
        }
    }
    return false;
}

static bool try_leg(shifter *s, int32_t position) {
    planner *p = s->planner;
    const call *from = &s->tour->calls[position], *to = from + s->step;
    if (stops_is_open_end(s->stops, from->node) ||
        leg_after(s, position) <
            clusters_bound(&s->stops->clusters, from->set, to->set) + LENGTH_NOISE) {
        return false;
    }
    int32_t nearest = refiller_nearest(s->refiller, to->set, from->node),
            mark = p->rig.paths.nodes.count;
    if (try_shortcut(s, position, s->stops->all.items[nearest].state)) {
        return true;
    }
    rig_forget_since(&p->rig, mark);
    field *distances = beacon_field(p, refiller_beacon(s->refiller, to->set), PATH_LENGTH);
    scope *memory = scope_open(p->scope);
    bool is_shorter = try_turning_off(s, memory, position, distances);
    scope_close(memory);
    return is_shorter;
}

bool shift_chains(refiller *r, tour *t) {
    shifter s = {.refiller = r, .stops = r->stops, .planner = r->stops->planner, .tour = t};
    bool is_shorter = false;
    for (s.step = 1; s.step >= -1; s.step -= 2) {
        for (int32_t at = s.step > 0 ? 0 : t->count - 1;
             is_goal(&s, at + s.step) && !budget_expired(&s.planner->budget); at += s.step) {
            is_shorter |= try_leg(&s, at);
        }
    }
    return is_shorter;
}
