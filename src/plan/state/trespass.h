/* Where a path that someone else made enters a keep-out zone, as it was drawn and not as grown. */
#pragma once

#include "plan/core/planner.h"

/* Whether the robot stands in a zone by more than GRAZE. */
bool trespass_at(const planner *p, point at);

/* A robot on its way along such a path. */
typedef struct trespasser {
    bool is_leaving; /* the zone that it began in, which does not count until it is out */
    place last;      /* of a point robot among the zones alone, since they may touch there */
} trespasser;

static inline trespasser trespasser_at(const planner *p, point at) {
    return (trespasser){p->zones && trespass_at(p, at), {at, NONE}};
}

/* How far along its next step the robot first enters a zone, or INFINITY. */
double trespass_along(planner *p, trespasser *robot, point from, point to);
