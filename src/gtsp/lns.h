/* Large-neighbourhood search over order and nodes, under simulated annealing. Each round removes a
 * few stretches near one set, as in Christiaens and Vanden Berghe's string removals (2020). */
#pragma once

#include "gtsp/gtsp.h"

/* The tour is whole, and never gets longer. */
void gtsp_lns(const gtsp *c, tour *t, int32_t rounds, uint64_t *random, budget *b);
