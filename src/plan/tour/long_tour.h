/* Tours of too many goals to prove. Every free thread anneals the tour, from a seed of its own, and
 * one of them first works on the moat bound. */
#pragma once

#include "plan/tour/pools.h"

/* Replaces `best` if it finds a shorter tour. Returns a lower bound on every tour, which is 0
 * unless it is asked for and the tour has a fixed end. */
double anneal_tour(pools *all, tour *best, bool wants_bound);
