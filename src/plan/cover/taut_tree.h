/* The taut paths from one source, as a tree that a search grows along the tangent graph. Each
 * homotopy class of paths to a point appears exactly once. The searches differ in what they prune,
 * and share the expansion of a step. */
#pragma once

#include "plan/cover/config_cover.h"
#include "plan/cover/cost_to_go.h"

/* In place of a tangent. */
enum { AT_SOURCE = -1, AT_TARGET = -2 };

typedef struct step {
    point at;
    int32_t tangent, parent;
    int32_t node;  /* in the search's cover, once walked */
    bool merged;   /* see taut_tree_merges() */
    double length; /* from the source */
    double cable;  /* a lower bound, from the source unless the search sets it */
} step;

typedef struct taut_tree {
    scope *scope;
    budget *budget;
    tangent_graph *graph;
    cover *cover;
    place target;

    ARRAY(step) steps; /* the source is the first */
    place_links first;
    visibility view;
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
    const link_list *list = tangent_links(t->graph, &t->view, t->budget, tangent);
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

/* How a best-first search queues a step's children. A child's key is its cost so far plus `rest`,
 * both by the measure of `rest`. */
typedef struct expansion {
    const cost_to_go *rest;
    heap *open;
    double floor, limit; /* a lower key is raised to the first, and one over the second dropped */
    bool (*prunes)(void *context, const step *from, const tangent_link *link); /* optional */
    void *context;
    int32_t *tie; /* optional: while NONE, takes a child at the floor in place of the queue */
} expansion;

/* Queues the step on to the target too. */
void taut_tree_expand(taut_tree *t, int32_t index, const expansion *e);

lift taut_tree_lift(taut_tree *t, int32_t index);

/* Whether the taut line from the cover's root ends with the same segment as this path. From then
 * on the two coincide, wherever the path goes. */
bool taut_tree_merges(taut_tree *t, int32_t index);

/* Goes on from a reached tangent to the target of `f`, the shortest way. */
lift cost_to_go_follow(cover *c, lift from, const cost_to_go *f, int32_t tangent);
