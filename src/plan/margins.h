/* The margins that validity and proofs rest on, each with its derivation. Unlike the values in
 * tuning.h, a wrong one gives wrong answers. All are in lattice units. */
#pragma once

#include "map/growing/space.h"

/* Forgiven without a word, in a length or a point in a wall. Rounding moves a point by at most
 * 0.71, and a taut line's length by that for each end and each radian of its turning. So this
 * covers both ends and a turn and a half. It is also the most that `optimal` may hide. */
enum { ROUNDING = 8 };

/* Forgiven in a given line that clips a corner: about a millionth of the map, which is what
 * printing with seven digits loses. */
enum { GRAZE = 400 };

/* Sums of lengths that differ by less than this are equal. An addition near the size of the lattice
 * errs by 6e-8, so this is far above rounding; and a tour of 8,000 legs that loses it on each leg
 * is still within ROUNDING. */
#define LENGTH_NOISE 1e-3

/* The least improvement for which a cost-to-go reopens a tangent. */
#define COST_NOISE 1e-5

/* How far a sum of CABLE_BOUND weights may be above a disc's true cable. Each weight is rounded
 * down, so only COST_NOISE adds up, once a link: 64 units cover 6.4 million links, and no search
 * holds a path of over MAX_SEARCH_STEPS. A point's weights are its cable, and need nothing. */
static inline double cable_bound_slack(const space *s) {
    return s->thickness > 0 ? 64 : 0;
}

/* How much more than its ends a corner of a shortest leg may need, by config_cable_bound(). On true
 * arcs it needs no more (the paper's convexity). A polygon's tip is within one thickness of the
 * arc, and the bound measures to the obstacle, within one thickness of the tip. */
static inline double convexity_slack(const space *s) {
    return 2 * s->thickness;
}

/* How far the rest of a path can lower a sum of CABLE_BOUND weights. What it saves around a corner
 * it also travels there, which leaves the offset vectors at its two ends. */
static inline double cable_bound_dip(const space *s) {
    return 2 * s->thickness;
}

/* Forgiven in a cable's wrap, and in a bend at a protected corner, in radians. Rounding turns a
 * piece of cable by less if it is longer than a hundredth of the map. */
#define WRAP_NOISE 1e-6
