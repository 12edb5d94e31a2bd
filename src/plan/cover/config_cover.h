/* The configurations of a tethered robot. A configuration, or state, is a position together with
 * the homotopy class of the cable, so it is a lift in the universal cover `paths`.
 *
 * A disc's centre moves among grown obstacles while its cable lies among the real ones, in a second
 * cover; for a point the two are one. The root is home, or a goal when cables are traced backwards.
 * When the cable lies through a gap that the disc does not fit, the root is beside that gap. */
#pragma once

#include "geometry/taut/cover.h"
#include "plan/margins.h"

/* What is known about the taut path to one vertex of `paths`. */
typedef struct vertex_info {
    int32_t cable_node; /* NONE until known */
    int32_t crosses;    /* whether the path crosses itself; NONE until known */
    double saving;      /* NAN until known */
} vertex_info;

/* See wrap.h. */
typedef struct wrapping {
    double angle;
    bool on_protected;
} wrapping;

typedef ARRAY(wrapping) wrapping_list;

typedef struct config_cover {
    scope *scope;
    const space *space;
    cover paths;
    cover *cables;
    lift root_cable;
    double root_length; /* of that cable */
    double root_reach;  /* every cable passes this near to the root */
    vec root_offset;    /* to the root from where CABLE_BOUND begins */
    double held;        /* a cable is at least this much longer than its CABLE_BOUND */
    ARRAY(vertex_info) known;
    const bool *protected_corners;         /* of the map's mesh, or NULL */
    wrapping_list cable_wraps, path_wraps; /* by vertex; the angle is NAN until known */
    index_list chain, unwrapped;
    bend_list line;
} config_cover;

/* `fixed_end` is in the map's mesh, visible from `root`. If a disc's root has no triangle, there
 * are only `cables` until config_cover_hold(). The struct must not be moved afterwards. */
void config_cover_open(config_cover *c, scope *s, const space *prepared, const mesh *real,
                       place fixed_end, place root);

/* The same root and cable as `model`, without its other states. */
void config_cover_open_like(config_cover *c, scope *s, const config_cover *model);

/* CABLE_BOUND from the fixed end holds only if the root is the state with the least cable. If not,
 * this measures it from the root, and allows for the cable there being all in the wrong direction.
 */
void config_cover_loosen(config_cover *c);

/* Drops all states, and begins again with those of a disc whose cable is trapped. `root` is the one
 * among them with the least cable, which is `cable`. */
void config_cover_hold(config_cover *c, place root, lift cable);

/* The most that CABLE_BOUND from the root can be, for a cable of this length. */
static inline double config_bound_limit(const config_cover *c, double cable) {
    return cable - c->held + cable_bound_slack(c->space);
}

static inline bool config_cover_is_disc(const config_cover *c) {
    return c->cables != &c->paths;
}

/* Drops the states made since `paths` had this many nodes. */
void config_cover_truncate(config_cover *c, int32_t count);

/* The lift in `cables` of a state, and of a vertex of `paths`. */
lift config_cable(config_cover *c, lift state);
lift config_vertex_cable(config_cover *c, int32_t vertex);
double config_paid_out(config_cover *c, lift state);
bool cable_crosses_itself(config_cover *c, budget *b, lift cable);
/* The cable of a state at a tangent, drawn in to the obstacle that the tangent goes around. */
double config_cable_to_obstacle(config_cover *c, lift state, int32_t tangent);

/* CABLE_BOUND to the obstacle that a vertex of `paths` goes around; links add on to it. */
double config_cable_bound(config_cover *c, int32_t vertex);

/* Whether every cable that goes on from this vertex, and ends within `far_reach` of `far_end`,
 * crosses itself. */
bool config_must_cross(config_cover *c, int32_t vertex, point far_end, double far_reach);
