/* Proposes random moves for a lifted tour: which segment, to which leg, and on which sheet. */
#pragma once

#include "plan/anneal/lifted_tour.h"

/* A segment, by the sites before and after it, and what cutting it out and closing it saves. */
typedef struct tour_split {
    int32_t ends[2];
    double saving;
} tour_split;

typedef struct mover {
    lifted_tour tour;
    uint64_t random;
    ARRAY(tour_split) splits; /* the best first */
    index_list nodes, descent;
} mover;

/* Should be called again after some moves for each site. */
void moves_find_splits(mover *m);

/* Each makes at most one move, which adds under `allowed` to the length. */

/* Joins a site to one of its neighbours. */
void move_to_neighbour(mover *m, double allowed);
/* Joins a site to a point along a leg, as a new branch. */
void move_to_leg(mover *m, double allowed);
/* Leads the way to a part of the tour, and the way back, past an obstacle on its other side. */
void move_around_obstacle(mover *m, double allowed);

/* Puts each overdrawn goal back in its state from `admissible`, by site, and forbids overdraws. */
void moves_repair(mover *m, const tour_stop *admissible);
