/* Untethered path shortening (UPS): the taut line between two points of a cover, by the funnel
 * algorithm (Lee and Preparata, 1984). */
#pragma once

#include "geometry/cover.h"

/* Whether a line from `from` to p stays in touch with `pivot`, which it passes on that side. */
static inline bool bends_around(point from, point pivot, point p, int side) {
    point before = point_minus(pivot, from), after = point_minus(p, pivot);
    int64_t turn = side == LEFT ? point_cross(before, after) : point_cross(after, before);
    return turn > 0 || (turn == 0 && point_dot(before, after) > 0);
}

/* Scratch memory, one for each thread. Start with only the scope set. */
typedef struct funnel {
    scope *scope;
    point *points;
    int32_t *descent;
    int32_t capacity;
} funnel;

/* Returns the length. Appends the points after `from` to `path`, unless that is NULL. */
double funnel_shorten(funnel *f, const cover *c, lift from, lift to, point_list *path);
