/* Coarse obstacles inside the real ones. Convex corners are cut off, the flattest first as in
 * Visvalingam and Whyatt's simplification, and can be put back one by one. Free space only grows
 * and keeps its topology, so a lower bound on the coarse map holds on the real one.
 *
 * A cut takes a triangle out of an obstacle: a corner and its two neighbours. The triangles do not
 * overlap, so any of them can go back once the one on its base has. */
#pragma once

#include "base/budget.h"
#include "geometry/taut/cover.h"

typedef struct outline {
    const mesh *real;
    bool *is_kept;     /* by corner; those of other components are not */
    int32_t *cut_with; /* the corner that has to be there before this one can, or NONE */
    double share_kept; /* of the convex corners, before any was put back */
} outline;

/* The walls around a component, none moved by more than `depth`; by less if time runs out. */
outline outline_simplify(scope *s, budget *b, const mesh *real, int32_t component, double depth);

/* Returns whether the corner was missing. */
bool outline_restore(outline *o, int32_t index);

/* Returns the coarse mesh, or the real one if nothing is gained, and moves the stops into it. */
const mesh *outline_mesh(scope *s, outline *o, place *stops, int32_t count);

/* Moves as if the cut corners were not there: straight, and along any wall that is in the way.
 * Adds those walls to `met`. The result's node is NONE if that leads nowhere. */
lift outline_move(scope *s, const outline *o, cover *c, lift from, point to, index_list *met);
