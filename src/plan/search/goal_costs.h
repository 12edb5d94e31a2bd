/* The costs-to-go that lead to one goal, which all searches for that goal share. */
#pragma once

#include "plan/core/planner.h"

/* Start with the scope and the place set. */
typedef struct goal_costs {
    scope *scope;
    place place;
    const point *focus;
    cost_to_go *by_measure[2]; /* made on first use */
} goal_costs;

cost_to_go *goal_cost_to_go(planner *p, goal_costs *b, cost_measure measure);
