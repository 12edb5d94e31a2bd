/* A cable's wrap: how far it turns in all, and whether it bends at a protected corner.
 *
 * Along a straight step the cable is a part of that at one of the step's ends, plus a straight
 * piece, so it wraps no more than they do. A disc's centre swings wide of its cable, so its way to
 * a state may wrap more than the state does. Pulling a path taut only replaces stretches by
 * straight steps. So the taut path from the root wraps least of all ways to a state, and the states
 * whose taut paths keep a limit are convex, for a disc too. */
#pragma once

#include "plan/cover/config_cover.h"

/* Also serves as a limit, which then says whether protected corners may be used. */
#define ANY_WRAP ((wrapping){INFINITY, true})

static inline tether_reason wrapping_fault(wrapping w, wrapping most) {
    return w.on_protected && !most.on_protected ? TETHER_REASON_CABLE_NOT_ALLOWED
           : w.angle > most.angle               ? TETHER_REASON_TOO_MUCH_WRAP
                                                : TETHER_REASON_NONE;
}

static inline bool wrapping_is_within(wrapping w, wrapping most) {
    return wrapping_fault(w, most) == TETHER_REASON_NONE;
}

static inline wrapping wrapping_worst(wrapping a, wrapping b) {
    return (wrapping){greater(a.angle, b.angle), a.on_protected || b.on_protected};
}

/* Of a lift in `c->cables`: the least, if its position may be wrong by `slack`. */
wrapping cable_wrapping(config_cover *c, lift cable, double slack);

/* The worst on the taut path from the root to a state, and to a vertex of `c->paths`. */
wrapping config_wrapping(config_cover *c, lift state, double slack);
wrapping config_wrapping_to_vertex(config_cover *c, int32_t vertex);

/* A lower bound on the angle of every cable whose path goes on tautly from a vertex to `end`. */
double config_least_wrap(config_cover *c, int32_t vertex, point end);

/* From a cable's last bend to its end, which is at `exactly` before rounding. Zero at the anchor.
 */
vec cable_direction(const config_cover *c, lift cable, vec exactly);

/* The part of a convex free area, such as a triangle, in which the cable keeps a limit. */
typedef struct wrap_region {
    wrapping (*at)(void *context, point p);
    void *context;
    wrapping most;
    double precision; /* its border is found this closely, from the inside */
} wrap_region;

/* Goes from a point inside towards another, as far as the region does. */
vec wrap_region_exit(const wrap_region *r, vec inside, vec towards);

/* Narrows a segment to the region. Returns false if nothing is left. */
bool wrap_region_clip(const wrap_region *r, vec stretch[2]);
