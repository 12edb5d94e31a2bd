/* The robot's ways from one root, with the cable that follows each.
 *
 * A state is a lift in `paths`. For a disc its cable lies in another mesh, the real obstacles';
 * for a point the two are one. The root is home, or a goal when cables are traced backwards. */
#ifndef PLAN_RIG_H
#define PLAN_RIG_H

#include "geometry/cover.h"
#include "map/space.h"

/* What the rig has found out about one vertex of `paths`. */
typedef struct rig_note {
    int32_t cable_node;
    int32_t tangled; /* NONE until known */
    double saving;   /* NAN until known */
} rig_note;

typedef struct rig {
    scope *scope;
    const space *space;
    cover paths;
    cover *cables;
    lift root_cable;
    vec root_spoke; /* from the cable's root to the paths' */
    ARRAY(rig_note) notes;
    index_list chain;
    bend_list line;
} rig;

/* `fixed_end` is in the map's mesh, in sight of `root`. The rig must not be moved afterwards. */
void rig_open(rig *r, scope *s, const space *prepared, const mesh *real, place fixed_end,
              place root);

static inline bool rig_is_disc(const rig *r) {
    return r->cables != &r->paths;
}

/* A move along a line that is known to be free. */
lift sure_move(cover *c, lift from, spot to);
lift sure_move_to_place(cover *c, lift from, place to);

/* Drops the states made since `paths` had this many nodes. */
void rig_forget_since(rig *r, int32_t count);

lift rig_cable(rig *r, lift state);
double rig_paid_out(rig *r, lift state);
bool rig_cable_crosses_itself(rig *r, budget *b, lift cable);
/* The cable of a state at a tangent, drawn in to the obstacle that the tangent goes around. */
double rig_cable_to_obstacle(rig *r, lift state, int32_t tangent);

/* At most the cable to the obstacle that a vertex of `paths` goes around; links add on to it. */
double rig_cable_bound(rig *r, int32_t vertex);

/* Whether every cable that goes on from this vertex, and ends within `far_reach` of `far_end`,
 * crosses itself. */
bool rig_is_tangled(rig *r, int32_t vertex, spot far_end, double far_reach);

#endif
