/* Anneals a tour that has too many goals to prove, or that the other phases left unproven. Every
 * free thread has a seed of its own, and one of them may first work on the moat bound. */
#pragma once

#include "plan/tour/pools.h"

/* Replaces `best` if it finds a shorter tour. Returns a lower bound on every tour, which is 0
 * unless it is asked for and the tour has no open end. If `best` was made from a tour through
 * centres of clusters, the annealing begins with it, and is only hot enough for what was added. */
double anneal_tour(pools *all, tour *best, double centres_length, bool wants_bound);
