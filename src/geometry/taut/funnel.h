/* Untethered path shortening (UPS): the taut line between two points of a cover, by the funnel
 * algorithm (Lee and Preparata, 1984). */
#pragma once

#include "geometry/taut/cover.h"

/* Scratch memory, one for each thread. Start with only the scope set. */
typedef struct funnel {
    scope *scope;
    point *points;
    int32_t *descent;
    int32_t capacity;
} funnel;

/* Returns the length. Appends the points after `from` to `path`, unless that is NULL. */
double funnel_shorten(funnel *f, const cover *c, lift from, lift to, point_list *path);
