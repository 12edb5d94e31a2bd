/* Leads the course to single places that it leaves bare. */
#pragma once

#include "plan/course/course.h"

/* Takes the detours that pay at this price, until the tally has no more than `enough` left. */
void detours_that_pay(course *c, double price, double enough);

/* Sweeps the middles of the largest triangles that are left, up to this area, at any price. */
void detours_to_largest(course *c, const mesh *left, double area);

/* Sweeps the corners and the middles of what is left, at any price. If the course `may_move`, that
 * costs less, but can leave something else that the tally does not see. */
void detours_to_all(course *c, const mesh *left, bool may_move);
