#include "plan/rig.h"

#include "geometry/self_crossing.h"

static lift checked(cover *c, lift moved) {
    if (moved.node == NONE) {
        scope_fail(c->walker.scope, TETHER_INTERNAL, "",
                   "A planned line met a wall, so no plan is given. Please report this request.");
    }
    return moved;
}

lift sure_move(cover *c, lift from, spot to) {
    return checked(c, cover_move(c, from, to));
}

lift sure_move_to_place(cover *c, lift from, place to) {
    return checked(c, cover_move_to_place(c, from, to));
}

void rig_open(rig *r, scope *s, const space *prepared, const mesh *real, place fixed_end,
              place root) {
    *r = (rig){.scope = s, .space = prepared, .cables = &r->paths};
    cover_open(&r->paths, s, prepared->mesh, root);
    if (prepared->mesh != real) {
        r->cables = NEW(s, cover, 1);
        cover_open(r->cables, s, real, fixed_end);
        r->root_cable = sure_move(r->cables, cover_origin(r->cables), root.at);
        r->root_spoke = vec_of(spot_minus(root.at, fixed_end.at));
        PUSH(s, r->notes, (rig_note){r->root_cable.node, false, 0});
    } else {
        PUSH(s, r->notes, (rig_note){COVER_ROOT, false, 0});
    }
}

void rig_forget_since(rig *r, int32_t count) {
    cover_forget_since(&r->paths, count);
    r->notes.count = r->notes.count < count ? r->notes.count : count;
}

typedef enum { CABLE_NODE, TANGLED, SAVING } topic;

static bool is_known(const rig_note *note, topic wanted) {
    return wanted == CABLE_NODE ? note->cable_node != NONE
           : wanted == TANGLED  ? note->tangled != NONE
                                : !isnan(note->saving);
}

static bool last_segment_crosses(const cover_node *nodes, int32_t vertex) {
    int32_t holder = nodes[vertex].held_by;
    for (int32_t v = holder; v != COVER_ROOT; v = nodes[v].held_by) {
        if (segments_cross(nodes[holder].at, nodes[vertex].at, nodes[v].at,
                           nodes[nodes[v].held_by].at)) {
            return true;
        }
    }
    return false;
}

static vec spoke_at(const rig *r, int32_t vertex) {
    int32_t index = r->paths.nodes.items[vertex].corner;
    return vertex == COVER_ROOT                   ? r->root_spoke
           : index < r->space->mesh->convex_count ? tangent_spoke(r->space->graph, 2 * index)
                                                  : (vec){0, 0};
}

/* Each note follows from that of the vertex before it on the taut line. */
static const rig_note *find_out(rig *r, int32_t vertex, topic wanted) {
    const cover_node *nodes = r->paths.nodes.items;
    while (r->notes.count <= vertex) {
        PUSH(r->scope, r->notes, (rig_note){NONE, NONE, NAN});
    }
    rig_note *notes = r->notes.items;
    r->chain.count = 0;
    for (int32_t v = vertex; !is_known(&notes[v], wanted); v = nodes[v].held_by) {
        PUSH(r->scope, r->chain, v);
    }
    while (r->chain.count > 0) {
        int32_t v = r->chain.items[--r->chain.count], holder = nodes[v].held_by;
        if (wanted == CABLE_NODE) {
            lift before = {nodes[holder].at, notes[holder].cable_node};
            notes[v].cable_node = sure_move(r->cables, before, nodes[v].at).node;
        } else if (wanted == TANGLED) {
            notes[v].tangled = notes[holder].tangled || last_segment_crosses(nodes, v);
        } else {
            notes[v].saving =
                notes[holder].saving +
                link_saving(nodes[holder].at, spoke_at(r, holder), nodes[v].at, spoke_at(r, v));
        }
    }
    return &notes[vertex];
}

lift rig_cable(rig *r, lift state) {
    if (!rig_is_disc(r)) {
        return state;
    }
    int32_t holder = cover_holder(&r->paths, state);
    lift before = {r->paths.nodes.items[holder].at, find_out(r, holder, CABLE_NODE)->cable_node};
    return sure_move(r->cables, before, state.at);
}

double rig_paid_out(rig *r, lift state) {
    return cover_distance(r->cables, rig_cable(r, state));
}

double rig_cable_to_obstacle(rig *r, lift state, int32_t tangent) {
    lift cable = rig_cable(r, state);
    /* Not quite all the way, where rounding could put the point inside. */
    vec base = vec_step(vec_of(state.at), tangent_spoke(r->space->graph, tangent), -0.99);
    lift drawn = cover_move(r->cables, cable, spot_nearest(base));
    return cover_distance(r->cables, drawn.node == NONE ? cable : drawn);
}

bool rig_cable_crosses_itself(rig *r, budget *b, lift cable) {
    cover_taut_line(r->scope, r->cables, cable, &r->line);
    return line_crosses_itself(b, r->cables->walker.mesh, &r->line);
}

double rig_cable_bound(rig *r, int32_t vertex) {
    double path = r->paths.nodes.items[vertex].distance;
    return rig_is_disc(r) ? path - find_out(r, vertex, SAVING)->saving : path;
}

bool rig_is_tangled(rig *r, int32_t vertex, spot far_end, double far_reach) {
    if (!find_out(r, vertex, TANGLED)->tangled) {
        return false;
    }
    /* A disc's path may cross where its cable does not, but only by passing close to an end. */
    const cover_node *nodes = r->paths.nodes.items;
    double near = 2 * r->space->thickness,
           root_reach = near + vec_distance(r->root_spoke, (vec){0, 0});
    for (int32_t v = vertex; rig_is_disc(r) && v != COVER_ROOT; v = nodes[v].held_by) {
        const cover_node *before = &nodes[nodes[v].held_by];
        vec a = vec_of(before->at), b = vec_of(nodes[v].at);
        bool has_left_root =
            before->distance > 1.1 * spot_distance(before->at, nodes[COVER_ROOT].at);
        if (distance_to_segment(vec_of(far_end), a, b) < near + far_reach ||
            (has_left_root &&
             distance_to_segment(vec_of(nodes[COVER_ROOT].at), a, b) < root_reach)) {
            return false;
        }
    }
    return true;
}
