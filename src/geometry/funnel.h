/* Path shortening: the taut line between two points of a cover. */
#ifndef GEOMETRY_FUNNEL_H
#define GEOMETRY_FUNNEL_H

#include "geometry/cover.h"

/* Whether a line from `from` to p stays in touch with `pivot`, which it passes on that side. */
static inline bool bends_around(spot from, spot pivot, spot p, int side) {
    spot before = spot_minus(pivot, from), after = spot_minus(p, pivot);
    int64_t turn = side == LEFT ? spot_cross(before, after) : spot_cross(after, before);
    return turn > 0 || (turn == 0 && spot_dot(before, after) > 0);
}

/* Scratch memory, one for each thread. Start with only the scope set. */
typedef struct funnel {
    scope *scope;
    spot *points;
    int32_t *descent;
    int32_t capacity;
} funnel;

/* Returns the length. Appends the points after `from` to `path`, unless that is NULL. */
double funnel_shorten(funnel *f, const cover *c, lift from, lift to, spot_list *path);

#endif
