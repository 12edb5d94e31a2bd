/* A disc's path goes around an arc on a polygon, whose tips can take a little more cable than the
 * leg's ends do. Where that is too much, the tips are cut back towards the true arc. */
#ifndef PLAN_EASING_H
#define PLAN_EASING_H

#include "plan/planner.h"

/* `cable` is at the path's first point. Returns the most cable that the path then takes. */
double ease_path(planner *p, lift cable, spot_list *path);

#endif
