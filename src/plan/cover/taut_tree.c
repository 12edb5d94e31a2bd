#include "plan/cover/taut_tree.h"

void taut_tree_open(taut_tree *t, scope *s, budget *b, const space *prepared, cover *c, lift source,
                    vec source_offset, place target) {
    *t = (taut_tree){.scope = s,
                     .budget = b,
                     .graph = prepared->graph,
                     .cover = c,
                     .target = target,

                     .steps = {NEW(s, step, 256), 0, 256},
                     .view = {.scope = s, .mesh = prepared->mesh}};
    PUSH(s, t->steps,
         (step){.at = source.at, .tangent = AT_SOURCE, .parent = NONE, .node = source.node});
    t->first = links_from_place(&t->view, t->graph, cover_place(c, source), source_offset);
}

link_span taut_tree_links(taut_tree *t, int32_t index) {
    const step *here = &t->steps.items[index];
    if (here->tangent != AT_SOURCE) {
        return taut_links_after(t, here->tangent, t->steps.items[here->parent].at);
    }
    return (link_span){t->first.links, t->first.links + t->first.count};
}

static int32_t add_step(taut_tree *t, int32_t parent, point at, const tangent_link *link) {
    step before = t->steps.items[parent];
    PUSH(t->scope, t->steps,
         (step){at, link->to, parent, NONE, before.merged, before.length + link->length,
                before.cable + link_weight(CABLE_BOUND, link)});
    return t->steps.count - 1;
}

static int32_t taut_tree_extend(taut_tree *t, int32_t index, const tangent_link *link) {
    return add_step(t, index, tangent_point(t->graph->mesh, link->to), link);
}

/* Adds the step that goes straight on to the target, or returns NONE. `f` leads to the target. */
static int32_t taut_tree_arrive(taut_tree *t, int32_t index, const cost_to_go *f) {
    const step *here = &t->steps.items[index];
    vec offset = {0, 0};
    if (here->tangent == AT_SOURCE) {
        walker *w = &t->cover->walker;
        if (!walk_to_place(w, cover_place(t->cover, (lift){here->at, here->node}), t->target) ||
            w->touched) {
            return NONE;
        }
    } else if (cost_to_go_sees_target(f, here->tangent) &&
               tangent_holds(here->tangent, t->steps.items[here->parent].at, here->at,
                             t->target.at)) {
        offset = tangent_offset(t->graph, here->tangent);
    } else {
        return NONE;
    }
    tangent_link last = {AT_TARGET,
                         (float)link_saving(here->at, offset, t->target.at, f->target_offset),
                         point_distance(here->at, t->target.at)};
    return add_step(t, index, t->target.at, &last);
}

static double cost_so_far(const step *s, const expansion *e) {
    return e->rest->measure == CABLE_BOUND ? s->cable : s->length;
}

static void queue(taut_tree *t, const expansion *e, double key, int32_t child) {
    if (e->tie && *e->tie == NONE && key <= e->floor + LENGTH_NOISE) {
        *e->tie = child;
    } else {
        heap_push(t->scope, e->open, greater(key, e->floor), child);
    }
}

static void taut_tree_expand_links(taut_tree *t, int32_t index, const expansion *e) {
    step here = t->steps.items[index];
    double cost = cost_so_far(&here, e);
    link_span links = taut_tree_links(t, index);
    for (const tangent_link *l = links.begin; l != links.end; l++) {
        double key = cost + link_weight(e->rest->measure, l) + cost_to_go_bound(e->rest, l->to);
        if (key < INFINITY && key <= e->limit && !(e->prunes && e->prunes(e->context, &here, l))) {
            queue(t, e, key, taut_tree_extend(t, index, l));
        }
    }
}

void taut_tree_expand(taut_tree *t, int32_t index, const expansion *e) {
    int32_t arrival = taut_tree_arrive(t, index, e->rest);
    if (arrival != NONE && cost_so_far(&t->steps.items[arrival], e) <= e->limit) {
        queue(t, e, cost_so_far(&t->steps.items[arrival], e), arrival);
    }
    taut_tree_expand_links(t, index, e);
}

lift taut_tree_lift(taut_tree *t, int32_t index) {
    step *steps = t->steps.items;
    for (; steps[index].node == NONE; index = steps[index].parent) {
        PUSH(t->scope, t->unwalked, index);
    }
    lift at = {steps[index].at, steps[index].node};
    while (t->unwalked.count > 0) {
        step *next = &steps[t->unwalked.items[--t->unwalked.count]];
        at = next->tangent == AT_TARGET ? cover_advance_to_place(t->cover, at, t->target)
                                        : cover_advance(t->cover, at, next->at);
        next->node = at.node;
    }
    return at;
}

bool taut_tree_merges(taut_tree *t, int32_t index) {
    int32_t vertex = cover_vertex_at(t->cover, taut_tree_lift(t, index));
    const cover_node *nodes = t->cover->nodes.items;
    /* Two straight segments that end at one vertex and begin at one point are the same. */
    return vertex != COVER_ROOT && point_equal(nodes[nodes[vertex].held_by].at,
                                               t->steps.items[t->steps.items[index].parent].at);
}

lift cost_to_go_follow(cover *c, lift from, const cost_to_go *f, int32_t tangent) {
    for (int32_t left = 2 * f->graph->mesh->convex_count; left > 0; left--) {
        if ((tangent = cost_to_go_next(f, tangent)) == NONE) {
            return cover_advance_to_place(c, from, f->target);
        }
        from = cover_advance(c, from, tangent_point(f->graph->mesh, tangent));
    }
    return (lift){from.at, NONE};
}
