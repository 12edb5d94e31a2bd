/* Segments, by their ends or as a graph in which each point has one number. */
#pragma once

#include "geometry/lattice.h"

/* The inside is on its left. With weight 0 it separates, but says nothing about its sides. */
typedef struct segment {
    point from, to;
    int32_t weight;
} segment;

typedef ARRAY(segment) segment_list;

typedef struct graph_segment {
    int32_t from, to, weight;
} graph_segment;

typedef struct segment_graph {
    scope *scope;
    point_list points;
    ARRAY(graph_segment) segments;
    int32_t *slots; /* a hash table of the points' numbers plus one */
    int slot_bits;
} segment_graph;

/* Closing its scope frees it. */
segment_graph segment_graph_of(scope *s, const segment_list *segments);
/* The number of p, which is added if it is new. */
int32_t segment_graph_point(segment_graph *g, point p);
/* Drops the segments without length, or with an end that no other has. They enclose nothing. */
void segment_graph_drop_loose_ends(segment_graph *g);

/* Loops with free space on their left, in groups. */
typedef struct loop_groups {
    segment_list segments;
    index_list ends; /* the index after each group's last segment */
} loop_groups;
