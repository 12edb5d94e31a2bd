/* Local search on a tour. Goals are taken out and put back in the best states that a search of the
 * map finds. Every state met on the way joins a pool, and the pools are recombined in between. */
#pragma once

#include "plan/tour/pool_growth.h"

/* Goes on until nothing helps any more, the tour is as short as `bound`, or time runs out. */
void improve_tour(pool_growth *r, tour *best, double bound);

/* Inserts the goals that a tour lacks, and replaces `best` if that leads to a shorter one. */
void complete_tour(pool_growth *r, const tour *partial, tour *best);
