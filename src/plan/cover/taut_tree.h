/* The taut paths from one source, as a tree that a search grows. Each way of winding through the
 * obstacles to a point appears exactly once. */
#ifndef PLAN_COVER_TAUT_TREE_H
#define PLAN_COVER_TAUT_TREE_H

#include "plan/cover/config_cover.h"
#include "plan/cover/cost_to_go.h"

/* In place of a tangent. */
enum { AT_SOURCE = -1, AT_TARGET = -2 };

/* Sums of lengths that differ by less than this are equal. */
#define LENGTH_NOISE 1e-3

typedef struct step {
    point at;
    int32_t tangent, parent;
    int32_t node;  /* in the search's cover, once walked */
    bool merged;   /* see taut_tree_merges() */
    double length; /* from the source */
    double cable;  /* a lower bound, where the search keeps one */
} step;

typedef struct taut_tree {
    scope *scope;
    budget *budget;
    tangent_graph *graph;
    cover *cover;
    place target;
    cost_measure measure; /* what a step's `cable` sums; CABLE_BOUND unless changed */
    ARRAY(step) steps;    /* the source is the first */
    place_links first;
    visibility eye;
    index_list unwalked;
} taut_tree;

typedef struct link_span {
    const tangent_link *begin, *end;
} link_span;

/* `source` is a lift in `c`. */
void taut_tree_open(taut_tree *t, scope *s, budget *b, const space *prepared, cover *c, lift source,
                    vec source_offset, place target);

/* The links that keep a path taut that came to `tangent` from `previous`. */
static inline link_span taut_links_after(taut_tree *t, int32_t tangent, point previous) {
    const link_list *list = tangent_links(t->graph, &t->eye, t->budget, tangent);
    const mesh *m = t->graph->mesh;
    point at = tangent_point(m, tangent);
    link_span span = {list->links, list->links};
    while (span.end < list->links + list->count &&
           tangent_holds(tangent, previous, at, tangent_point(m, span.end->to))) {
        span.end++;
    }
    return span;
}

link_span taut_tree_links(taut_tree *t, int32_t index);
int32_t taut_tree_extend(taut_tree *t, int32_t index, const tangent_link *link);

/* Adds the step that goes straight on to the target, or returns NONE. The field is the target's. */
int32_t taut_tree_arrive(taut_tree *t, int32_t index, const cost_to_go *f);

/* One move of a best-first listing by `cable` plus the field. Queues the step's children within
 * the limit, but returns one that is as good as the step, or NONE, to follow at once: on a lattice
 * of pillars countless paths tie, and a queue would try them all side by side. */
int32_t taut_tree_branch(taut_tree *t, heap *open, const cost_to_go *f, heap_entry from,
                         double limit);

lift taut_tree_lift(taut_tree *t, int32_t index);

/* Whether the taut line from the cover's root ends with the same segment as this path. From then
 * on the two coincide, wherever the path goes. */
bool taut_tree_merges(taut_tree *t, int32_t index);

/* Goes on from a reached tangent to the field's target, the field's way. */
lift cost_to_go_follow(cover *c, lift from, const cost_to_go *f, int32_t tangent);

#endif
