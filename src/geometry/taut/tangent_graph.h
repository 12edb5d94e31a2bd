/* The tangent graph (Liu and Arimoto), or reduced visibility graph: the lines of sight that touch
 * an obstacle at both ends. Taut paths use no others. Threads share it; links are found on first
 * use, so a map pays only for the parts that its plans visit. */
#pragma once

#include "base/budget.h"
#include "geometry/taut/kept_links.h"
#include "geometry/taut/visibility.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct tangent_link {
    int32_t to;
    float saving; /* see link_saving() */
    double length;
} tangent_link;

typedef struct link_list {
    int32_t count;
    int32_t work;         /* that finding them took: see visibility */
    tangent_link links[]; /* the sharpest turn first */
} link_list;

typedef struct tangent_graph {
    const mesh *mesh;
    const vec *offsets; /* to each convex corner from the obstacle that it goes around, or NULL */
    _Atomic(const link_list *) *lists;
    struct tangent_graph *base; /* or NULL; lends the links that `kept` vouches for */
    const kept_links *kept;
    pthread_mutex_t lock; /* for the rest */
    struct link_chunk *chunks;
    size_t chunk_room;
    atomic_size_t bytes;
} tangent_graph;

tangent_graph *tangent_graph_build(scope *s, const mesh *m, const vec *offsets);

/* For a mesh spliced from the base's with less free space. Unchanged corners keep their offsets. */
tangent_graph *tangent_graph_derive(scope *s, tangent_graph *base, const spliced_mesh *spliced,
                                    const vec *offsets);

const link_list *tangent_graph_discover(tangent_graph *g, visibility *eye, budget *b,
                                        int32_t tangent);

static inline const link_list *tangent_links(tangent_graph *g, visibility *eye, budget *b,
                                             int32_t tangent) {
    const link_list *known = atomic_load_explicit(&g->lists[tangent], memory_order_acquire);
    return known ? known : tangent_graph_discover(g, eye, b, tangent);
}

static inline vec tangent_offset(const tangent_graph *g, int32_t tangent) {
    return g->offsets ? g->offsets[tangent / 2] : (vec){0, 0};
}

/* A cable is the robot's taut path with every offset shrunk to nothing. Length is convex in that
 * shrinking, so its slope bounds what the cable saves, and the slope is a sum over the links. */
static inline double link_saving(point from, vec from_offset, point to, vec to_offset) {
    return vec_dot(vec_heading(vec_of(from), vec_of(to)), vec_minus(to_offset, from_offset));
}

static inline tangent_link link_to(const tangent_graph *g, point from, vec from_offset,
                                   int32_t to) {
    point at = tangent_point(g->mesh, to);
    double saving = g->offsets ? link_saving(from, from_offset, at, g->offsets[to / 2]) : 0;
    return (tangent_link){to, (float)saving, point_distance(from, at)};
}
