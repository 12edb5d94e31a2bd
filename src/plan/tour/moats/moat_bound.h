/* A lower bound on round trips through many sites, which sees that they must unwind.
 *
 * Take any function on the map whose slope is at most 1, and shrink each connected part of each of
 * its level lines to a point. That gives its Reeb graph, and makes no path longer. A round trip
 * that unwinds on the map does so in the graph too, so it drives each edge that it uses at least
 * twice. Hence it is at least twice the graph's Steiner tree of the sites.
 *
 * The function is a wavefront from the sites. In open space its level lines are the moats of
 * Juenger and Pulleyblank (1993), and the bound is Held and Karp's. Obstacles cut the moats apart,
 * so a corridor counts twice. Subgradient steps on the sites' levels raise the bound. */
#pragma once

#include "geometry/mesh/mesh.h"
#include "gtsp/steiner.h"

typedef struct moats moats;

/* `near` is a connected graph of rough distances between the sites. */
moats *moats_open(budget *b, const mesh *m, const place *sites, const steiner_problem *near);

/* One subgradient step. Returns false once more would not help. */
bool moats_improve(moats *t, budget *b);

/* True at every moment, also if the clock cut a step short. */
double moats_bound(const moats *t);
