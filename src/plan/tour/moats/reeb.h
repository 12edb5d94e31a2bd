/* The Reeb graph of a wavefront: one point for each connected part of the front at each level. An
 * edge is as long as the levels that it spans. It is built by a sweep over the contacts. */
#pragma once

#include "gtsp/steiner.h"
#include "plan/tour/moats/wavefront.h"

typedef struct reeb_node {
    double level;
    int32_t sites[2]; /* whose fronts meet or part there; NONE at the top */
} reeb_node;

typedef struct reeb_graph {
    steiner_problem graph; /* each edge's lower end is first; the terminals are the sites */
    ARRAY(reeb_node) nodes;
} reeb_graph;

/* Levels are rounded to whole units, which moves each node by less than this. */
enum { REEB_ROUNDING = 3 };

/* If time runs out, the graph ends at a lower top. */
reeb_graph reeb_build(scope *s, budget *b, const wavefront *front);
