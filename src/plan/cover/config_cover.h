/* The robot's ways from one root, with the cable that follows each.
 *
 * A state is a lift in `paths`. For a disc its cable lies in another mesh, the real obstacles';
 * for a point the two are one. The root is home, or a goal when cables are traced backwards. */
#ifndef PLAN_COVER_CONFIG_COVER_H
#define PLAN_COVER_CONFIG_COVER_H

#include "geometry/cover.h"
#include "map/space.h"

/* What the rig has found out about one vertex of `paths`. */
typedef struct vertex_info {
    int32_t cable_node;
    int32_t tangled; /* NONE until known */
    double saving;   /* NAN until known */
} vertex_info;

typedef struct config_cover {
    scope *scope;
    const space *space;
    cover paths;
    cover *cables;
    lift root_cable;
    vec root_offset; /* from the cable's root to the paths' */
    ARRAY(vertex_info) notes;
    index_list chain;
    bend_list line;
} config_cover;

/* `fixed_end` is in the map's mesh, in sight of `root`. The rig must not be moved afterwards. */
void config_cover_open(config_cover *r, scope *s, const space *prepared, const mesh *real,
                       place fixed_end, place root);

static inline bool config_cover_is_disc(const config_cover *r) {
    return r->cables != &r->paths;
}

/* A move along a line that is known to be free. */
lift cover_advance(cover *c, lift from, point to);
lift cover_advance_to_place(cover *c, lift from, place to);

/* Drops the states made since `paths` had this many nodes. */
void config_cover_truncate(config_cover *r, int32_t count);

lift config_cable(config_cover *r, lift state);
double config_paid_out(config_cover *r, lift state);
bool cable_crosses_itself(config_cover *r, budget *b, lift cable);
/* The cable of a state at a tangent, drawn in to the obstacle that the tangent goes around. */
double config_cable_to_obstacle(config_cover *r, lift state, int32_t tangent);

/* At most the cable to the obstacle that a vertex of `paths` goes around; links add on to it. */
double config_cable_bound(config_cover *r, int32_t vertex);

/* Whether every cable that goes on from this vertex, and ends within `far_reach` of `far_end`,
 * crosses itself. */
bool config_must_cross(config_cover *r, int32_t vertex, point far_end, double far_reach);

#endif
