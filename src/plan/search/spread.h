/* Spreads through the cover, least cable first, and drops each class of paths where another needs
 * less cable for all that lies beyond. It walks triangles and needs no lines of sight, whose number
 * can be the square of the corners'.
 *
 * For a point it finds every shortest cable. For a disc it keeps only a few ways at each tangent,
 * and nothing proves that these are enough. */
#pragma once

#include "plan/core/planner.h"

typedef struct spread spread;

typedef struct spread_options {
    double limit; /* of the cable */
    wrapping most_wrap;
    bool weighs_wrap; /* also keep the ways that have more cable, where they may wrap less */
} spread_options;

/* `configs` must have no states but its root, and nothing else may add any while the spread goes
 * on. */
spread *spread_open(scope *memory, config_cover *configs, spread_options options);

/* The next node of `configs->paths` after the root, or NONE if there are no more. */
int32_t spread_next(spread *s, planner *p);

/* Whether a way that was found later has made a node needless. */
bool spread_is_dominated(const spread *s, int32_t node);

/* The cable at a vertex of a node, and at any point of one. */
double spread_vertex_cable(const spread *s, int32_t vertex);
double spread_cable(const spread *s, lift state);

/* The same for the worst wrap on the way there, in a spread that limits it. The point may be
 * rounded. */
wrapping spread_vertex_wrapping(const spread *s, int32_t vertex);
wrapping spread_wrapping(const spread *s, lift state);

/* Whether it still keeps every way that may wrap less. It gives that up when they are too many. */
bool spread_weighs_wrap(const spread *s);

/* The state of the planner's cover with the least cable at a connected place, however much that is.
 * It is A* with the straight distance, and goes on from where the planner's last call ended. */
lift spread_to(planner *p, place target);
