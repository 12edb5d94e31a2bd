#include "plan/search/via_search.h"

#include "plan/cover/taut_tree.h"

typedef struct via_searcher {
    planner *planner;
    scope *scope;
    via_query *wanted;
    cost_to_go *distances;
    cover back;
    taut_tree tree;
    heap open;           /* by a bound on the way through the goal, less direct_to_end */
    heap finished;       /* by the length of that way */
    heap_entry fallback; /* the best unmerged step, by what finishing there costs at most */
    int32_t tries;
} via_searcher;

static void expand(via_searcher *s, int32_t index, double floor) {
    int32_t arrival = taut_tree_arrive(&s->tree, index, s->distances);
    if (arrival != NONE) {
        lift end = taut_tree_lift(&s->tree, arrival);
        heap_push(s->scope, &s->finished,
                  s->tree.steps.items[arrival].length + cover_distance(&s->back, end), arrival);
    }
    expansion e = {.rest = s->distances, .open = &s->open, .floor = floor, .limit = INFINITY};
    taut_tree_expand_links(&s->tree, index, &e);
}

static void visit_step(via_searcher *s) {
    heap_entry top = heap_pop(&s->open);
    step here = s->tree.steps.items[top.item];

    double rest = cost_to_go_settle(s->distances, here.tangent, GROW_AHEAD * top.key - here.length);
    double key = here.length + rest;
    if (cost_to_go_is_exact(s->distances, here.tangent) && key <= top.key + LENGTH_NOISE) {
        int32_t vertex = cover_vertex_at(&s->back, taut_tree_lift(&s->tree, top.item));
        double back = here.length + s->back.nodes.items[vertex].distance;
        key = back - s->wanted->direct_to_end;
        if (taut_tree_merges(&s->tree, top.item)) {
            heap_push(s->scope, &s->finished, back + 2 * rest, top.item);
            return;
        }
        if (back + 2 * rest < s->fallback.key) {
            s->fallback = (heap_entry){back + 2 * rest, top.item};
        }
        if (key <= top.key + LENGTH_NOISE) {
            expand(s, top.item, top.key);
            return;
        }
    }
    if (key < INFINITY) {
        heap_push(s->scope, &s->open, key, top.item);
    }
}

static void try_finishing(via_searcher *s, int32_t index) {
    via_query *d = s->wanted;
    cover *paths = &s->planner->configs.paths;
    lift source = taut_tree_lift(&s->tree, 0), last = taut_tree_lift(&s->tree, index);
    lift state = cover_replay(paths, d->ends[0], &s->back, source, last);
    int32_t tangent = s->tree.steps.items[index].tangent;
    if (tangent != AT_TARGET) {
        state = cost_to_go_follow(paths, state, s->distances, tangent);
    }
    s->tries++;
    for (int32_t i = 0; i < d->count; i++) {
        if (d->states[i].node == state.node) {
            return;
        }
    }
    if (planner_admits(s->planner, state)) {
        d->states[d->count++] = state;
    }
    d->was_refused |= d->count == 0;
}

void via_search(planner *p, goal_costs *by, via_query *d) {
    via_searcher s = {.planner = p,
                      .wanted = d,
                      .distances = goal_cost_to_go(p, by, PATH_LENGTH),
                      .scope = scope_open(p->scope),
                      .fallback = {INFINITY, NONE}};
    const cover *paths = &p->configs.paths;
    cover_open(&s.back, s.scope, p->space->mesh, cover_place(paths, d->ends[1]));
    lift source = cover_replay(&s.back, cover_origin(&s.back), paths, d->ends[1], d->ends[0]);
    taut_tree_open(&s.tree, s.scope, &p->budget, p->space, &s.back, source, (vec){0, 0}, by->place);
    expand(&s, 0, 0);
    d->count = 0;
    for (int32_t visits = 0; d->count < d->wanted && s.tries < VIA_TRIES;) {
        if (s.open.count > 0 && (visits == VIA_VISITS || budget_tick(&p->budget))) {
            s.open.count = 0;
            if (s.fallback.item != NONE) {
                heap_push(s.scope, &s.finished, s.fallback.key, s.fallback.item);
            }
        }
        /* Runners-up are taken as they come, without proof of their rank. */
        if (s.finished.count > 0 &&
            (d->count > 0 || heap_least(&s.finished) <= heap_least(&s.open) + d->direct_to_end)) {
            try_finishing(&s, heap_pop(&s.finished).item);
        } else if (s.open.count > 0 && d->count == 0) {
            visit_step(&s);
            visits++;
        } else {
            break;
        }
    }
    scope_close(s.scope);
}
