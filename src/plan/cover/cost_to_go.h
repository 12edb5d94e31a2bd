/* The cost from every tangent to one target, in whatever homotopy class is shortest: the heuristic
 * of every search over taut paths. It is Dijkstra's algorithm from the target on the tangent graph,
 * or A* if given a focus, resumed only as far as it is asked to (as in Silver's Reverse Resumable
 * A*, 2005). Beyond that it gives lower bounds. */
#pragma once

#include "base/heap.h"
#include "geometry/mesh/walk.h"
#include "plan/margins.h"
#include "plan/tuning.h"

typedef enum cost_measure {
    PATH_LENGTH,
    CABLE_BOUND /* a lower bound on a path's cable: its length less each link_saving() */
} cost_measure;

/* A saving is stored as a float. Counting its last bit too keeps the weight a lower bound. */
static inline double link_weight(cost_measure measure, const tangent_link *link) {
    return link->length -
           (measure == CABLE_BOUND ? link->saving + fabsf(link->saving) * 0x1p-23 : 0);
}

/* By the tangent that leads away from the target. */
typedef struct cost_label {
    double distance;
    int32_t came_from; /* NONE: straight from the target */
    bool reached, waiting, sees_target;
    uint8_t expansions;
} cost_label;

typedef struct cost_to_go {
    scope *scope;
    budget *budget;
    tangent_graph *graph;
    place target;
    vec target_offset;
    cost_measure measure;
    double dip;     /* see cable_bound_dip() */
    double ignored; /* the sum of the improvements that came after MAX_REOPENINGS */
    bool focused;
    point focus;
    cost_label *labels;
    heap open;
    visibility view;
    int64_t expanded;
    int64_t work; /* of the lists of links that it has used, whether they were cached or not */
    double cheap_frontier; /* the frontier when that came to CHEAP_WORK; INFINITY before */
    bool only_if_cheap;    /* while set, it grows no further than that */
} cost_to_go;

typedef struct cost_options {
    cost_measure measure;
    vec target_offset;
    const point *focus; /* grow towards this first; for PATH_LENGTH */
} cost_options;

/* Closing its scope frees it. */
cost_to_go *cost_to_go_open(scope *s, budget *b, const space *prepared, place target,
                            cost_options options);

/* Grows until everything nearer than `distance` is exact, or time runs out. */
void cost_to_go_grow(cost_to_go *costs, double distance, int64_t max_expanded);

/* Grows until the tangent's distance is exact or above `enough`, and returns its bound. */
double cost_to_go_settle(cost_to_go *costs, int32_t tangent, double enough);

/* The links from one place to the tangents visible from it. */
typedef struct place_links {
    place from;
    tangent_link *links;
    int32_t count;
} place_links;

/* Allocates in the scope of `view`. */
place_links links_from_place(visibility *view, const tangent_graph *g, place from, vec offset);
/* Grows until the distance is exact. If it exceeds `enough`, or time runs out, gives a bound. */
double cost_to_go_distance(cost_to_go *costs, walker *w, const place_links *source, double enough);

static inline double cost_to_go_frontier(const cost_to_go *costs) {
    return heap_least(&costs->open) - costs->dip;
}

static inline bool cost_to_go_is_exact(const cost_to_go *costs, int32_t tangent) {
    const cost_label *label = &costs->labels[tangent ^ 1];
    return label->expansions > 0 &&
           (costs->dip == 0 || label->distance <= cost_to_go_frontier(costs));
}

static inline double cost_to_go_bound(const cost_to_go *costs, int32_t tangent) {
    const cost_label *label = &costs->labels[tangent ^ 1];
    if (cost_to_go_is_exact(costs, tangent)) {
        return label->distance - costs->ignored;
    }
    if (!costs->focused) {
        return cost_to_go_frontier(costs) - costs->ignored;
    }
    point at = tangent_point(costs->graph->mesh, tangent);
    return greater(cost_to_go_frontier(costs) - point_distance(at, costs->focus),
                   point_distance(at, costs->target.at));
}

static inline bool cost_to_go_sees_target(const cost_to_go *costs, int32_t tangent) {
    return costs->labels[tangent ^ 1].sees_target;
}

/* The tangent after a reached one on the way to the target, or NONE at the last. */
static inline int32_t cost_to_go_next(const cost_to_go *costs, int32_t tangent) {
    int32_t before = costs->labels[tangent ^ 1].came_from;
    return before == NONE ? NONE : before ^ 1;
}
