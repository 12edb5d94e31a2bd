/* A* over the robot's taut paths, with the cable carried along.
 *
 * Once path and cable share a segment they coincide for good, and the plain shortest way on is
 * best for both: it fits, or for a point robot nothing does. Only corners in sight of the first
 * cable are left to search, so the work is polynomial. A disc's cable is a little shorter than its
 * path, and crossings may be forbidden; merged paths that this leaves open are postponed, and
 * searched in full once a valid plan is in hand. */
#include "plan/leg_search.h"

#include "plan/taut_tree.h"

typedef struct leg_searcher {
    planner *planner;
    scope *scope;
    beacon *goal;
    field *distances;
    lift start;
    taut_tree tree;
    heap open, postponed;
    found_leg best;
    double bound_limit;
} leg_searcher;

field *beacon_field(planner *p, beacon *b, field_measure measure) {
    measure = rig_is_disc(&p->rig) ? measure : PATH_LENGTH;
    if (!b->fields[measure]) {
        b->fields[measure] =
            field_open(b->scope, &p->budget, p->space, b->place,
                       (field_options){measure, {0, 0}, measure == PATH_LENGTH ? b->focus : NULL});
    }
    return b->fields[measure];
}

static bool consider(leg_searcher *s, lift end, double length) {
    if (length >= s->best.length - LENGTH_NOISE || !planner_admits(s->planner, end)) {
        return false;
    }
    s->best.end = end;
    s->best.length = length;
    return true;
}

static bool cable_can_fit(leg_searcher *s, double cable, int32_t tangent) {
    field *cables = beacon_field(s->planner, s->goal, CABLE_BOUND);
    return cable + field_settle(cables, tangent, s->bound_limit - cable) <= s->bound_limit;
}

static void expand(leg_searcher *s, int32_t index, heap *queue) {
    int32_t arrival = taut_tree_arrive(&s->tree, index, s->distances);
    if (arrival != NONE) {
        heap_push(s->scope, queue, s->tree.steps.items[arrival].length, arrival);
    }
    step here = s->tree.steps.items[index];
    link_span links = taut_tree_links(&s->tree, index);
    for (const tangent_link *l = links.begin; l != links.end; l++) {
        double key = here.length + l->length + field_bound(s->distances, l->to);
        if (key < s->best.length - LENGTH_NOISE &&
            (!here.merged || cable_can_fit(s, here.cable + l->length - l->saving, l->to))) {
            heap_push(s->scope, queue, key, taut_tree_extend(&s->tree, index, l));
        }
    }
}

static bool is_tangled(leg_searcher *s, int32_t index) {
    rig *r = &s->planner->rig;
    return !s->planner->request.allow_self_crossing &&
           rig_is_tangled(r, cover_vertex_at(&r->paths, taut_tree_lift(&s->tree, index)),
                          s->goal->place.at, 0);
}

static void finish_merged(leg_searcher *s, int32_t index, int32_t vertex, double key) {
    planner *p = s->planner;
    lift here = taut_tree_lift(&s->tree, index);
    step *merged = &s->tree.steps.items[index];
    double longest_cable = p->rig.paths.nodes.items[vertex].distance + key - merged->length +
                           spot_distance(p->anchor.at, p->home.at);
    merged->merged = true;
    merged->cable = rig_cable_bound(&p->rig, vertex);
    if ((longest_cable > p->limit && !cable_can_fit(s, merged->cable, merged->tangent)) ||
        is_tangled(s, index) ||
        consider(s, follow_field(&p->rig.paths, here, s->distances, merged->tangent), key)) {
        return;
    }
    const field *cables = s->goal->fields[CABLE_BOUND];
    if (cables && field_is_exact(cables, merged->tangent)) {
        lift thrifty = follow_field(&p->rig.paths, here, cables, merged->tangent);
        if (thrifty.node != NONE) {
            consider(s, thrifty, planner_shorten(p, s->start, thrifty));
        }
    }
    heap_push(s->scope, &s->postponed, key, index);
}

static void visit(leg_searcher *s, heap *queue) {
    planner *p = s->planner;
    heap_entry top = heap_pop(queue);
    step here = s->tree.steps.items[top.item];
    if (here.tangent == AT_TARGET) {
        if (!here.merged || here.cable <= s->bound_limit) {
            consider(s, taut_tree_lift(&s->tree, top.item), here.length);
        }
        return;
    }
    /* A little beyond the next key, so that two steps do not take turns growing the field. */
    double enough = lesser(1.02 * lesser(heap_least(queue), 1.5 * top.key), s->best.length);
    double key = here.length + field_settle(s->distances, here.tangent, enough - here.length);
    if (!field_is_exact(s->distances, here.tangent) || key > heap_least(queue) + LENGTH_NOISE) {
        if (key < s->best.length) {
            heap_push(s->scope, queue, key, top.item);
        }
    } else if (here.merged) {
        if (!is_tangled(s, top.item)) {
            expand(s, top.item, queue);
        }
    } else {
        int32_t vertex = cover_vertex_at(&p->rig.paths, taut_tree_lift(&s->tree, top.item));
        if (taut_tree_merges(&s->tree, top.item)) {
            finish_merged(s, top.item, vertex, key);
        } else if (p->rig.paths.nodes.items[vertex].distance <= s->bound_limit ||
                   rig_cable_bound(&p->rig, vertex) <= s->bound_limit + 3 * p->space->thickness) {
            /* No point on a shortest leg needs more cable than the leg's ends. */
            expand(s, top.item, queue);
        }
    }
}

found_leg shortest_leg(planner *p, lift from, beacon *to, int32_t max_steps) {
    leg_searcher s = {.planner = p,
                      .goal = to,
                      .distances = beacon_field(p, to, PATH_LENGTH),
                      .scope = scope_open(p->scope),
                      .start = from,
                      .best = {{to->place.at, NONE}, INFINITY, INFINITY},
                      .bound_limit = planner_bound_limit(p, p->limit)};
    taut_tree_open(&s.tree, s.scope, &p->budget, p->space, &p->rig.paths, from, (vec){0, 0},
                   to->place);
    int32_t max_nodes = p->rig.paths.nodes.count + 2 * max_steps;
    expand(&s, 0, &s.open);
    for (heap *queue = &s.open; queue; queue = queue == &s.open ? &s.postponed : NULL) {
        while (heap_least(queue) < s.best.length - LENGTH_NOISE && !budget_tick(&p->budget) &&
               s.tree.steps.count < max_steps && p->rig.paths.nodes.count < max_nodes) {
            visit(&s, queue);
        }
    }
    s.best.bound = lesser(s.best.length, lesser(heap_least(&s.open), heap_least(&s.postponed)));
    scope_close(s.scope);
    return s.best;
}
