#include "plan/cover/config_cover.h"

#include "geometry/self_crossing.h"

static lift checked(cover *c, lift moved) {
    if (moved.node == NONE) {
        scope_fail(c->walker.scope, TETHER_INTERNAL, "",
                   "A planned line met a wall, so no plan is given. Please report this request.");
    }
    return moved;
}

lift cover_advance(cover *c, lift from, point to) {
    return checked(c, cover_move(c, from, to));
}

lift cover_advance_to_place(cover *c, lift from, place to) {
    return checked(c, cover_move_to_place(c, from, to));
}

void config_cover_open(config_cover *r, scope *s, const space *prepared, const mesh *real,
                       place fixed_end, place root) {
    *r = (config_cover){.scope = s, .space = prepared, .cables = &r->paths};
    cover_open(&r->paths, s, prepared->mesh, root);
    if (prepared->mesh != real) {
        r->cables = NEW(s, cover, 1);
        cover_open(r->cables, s, real, fixed_end);
        r->root_cable = cover_advance(r->cables, cover_origin(r->cables), root.at);
        r->root_offset = vec_of(point_minus(root.at, fixed_end.at));
        PUSH(s, r->notes, (vertex_info){r->root_cable.node, false, 0});
    } else {
        PUSH(s, r->notes, (vertex_info){COVER_ROOT, false, 0});
    }
}

void config_cover_truncate(config_cover *r, int32_t count) {
    cover_truncate(&r->paths, count);
    r->notes.count = r->notes.count < count ? r->notes.count : count;
}

typedef enum { CABLE_NODE, TANGLED, SAVING } topic;

static bool is_known(const vertex_info *note, topic wanted) {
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

static vec offset_at(const config_cover *r, int32_t vertex) {
    int32_t index = r->paths.nodes.items[vertex].corner;
    return vertex == COVER_ROOT                   ? r->root_offset
           : index < r->space->mesh->convex_count ? tangent_offset(r->space->graph, 2 * index)
                                                  : (vec){0, 0};
}

/* Each note follows from that of the vertex before it on the taut line. */
static const vertex_info *find_out(config_cover *r, int32_t vertex, topic wanted) {
    const cover_node *nodes = r->paths.nodes.items;
    while (r->notes.count <= vertex) {
        PUSH(r->scope, r->notes, (vertex_info){NONE, NONE, NAN});
    }
    vertex_info *notes = r->notes.items;
    r->chain.count = 0;
    for (int32_t v = vertex; !is_known(&notes[v], wanted); v = nodes[v].held_by) {
        PUSH(r->scope, r->chain, v);
    }
    while (r->chain.count > 0) {
        int32_t v = r->chain.items[--r->chain.count], holder = nodes[v].held_by;
        if (wanted == CABLE_NODE) {
            lift before = {nodes[holder].at, notes[holder].cable_node};
            notes[v].cable_node = cover_advance(r->cables, before, nodes[v].at).node;
        } else if (wanted == TANGLED) {
            notes[v].tangled = notes[holder].tangled || last_segment_crosses(nodes, v);
        } else {
            notes[v].saving =
                notes[holder].saving +
                link_saving(nodes[holder].at, offset_at(r, holder), nodes[v].at, offset_at(r, v));
        }
    }
    return &notes[vertex];
}

lift config_cable(config_cover *r, lift state) {
    if (!config_cover_is_disc(r)) {
        return state;
    }
    int32_t holder = cover_holder(&r->paths, state);
    lift before = {r->paths.nodes.items[holder].at, find_out(r, holder, CABLE_NODE)->cable_node};
    return cover_advance(r->cables, before, state.at);
}

double config_paid_out(config_cover *r, lift state) {
    return cover_distance(r->cables, config_cable(r, state));
}

double config_cable_to_obstacle(config_cover *r, lift state, int32_t tangent) {
    lift cable = config_cable(r, state);
    /* Not quite all the way, where rounding could put the point inside. */
    vec base = vec_step(vec_of(state.at), tangent_offset(r->space->graph, tangent), -0.99);
    lift drawn = cover_move(r->cables, cable, point_nearest(base));
    return cover_distance(r->cables, drawn.node == NONE ? cable : drawn);
}

bool cable_crosses_itself(config_cover *r, budget *b, lift cable) {
    cover_taut_line(r->scope, r->cables, cable, &r->line);
    return line_crosses_itself(b, r->cables->walker.mesh, &r->line);
}

double config_cable_bound(config_cover *r, int32_t vertex) {
    double path = r->paths.nodes.items[vertex].distance;
    return config_cover_is_disc(r) ? path - find_out(r, vertex, SAVING)->saving : path;
}

bool config_must_cross(config_cover *r, int32_t vertex, point far_end, double far_reach) {
    if (!find_out(r, vertex, TANGLED)->tangled) {
        return false;
    }
    /* A disc's path may cross where its cable does not, but only by passing close to an end. */
    const cover_node *nodes = r->paths.nodes.items;
    double near = 2 * r->space->thickness,
           root_reach = near + vec_distance(r->root_offset, (vec){0, 0});
    for (int32_t v = vertex; config_cover_is_disc(r) && v != COVER_ROOT; v = nodes[v].held_by) {
        const cover_node *before = &nodes[nodes[v].held_by];
        vec a = vec_of(before->at), b = vec_of(nodes[v].at);
        bool has_left_root =
            before->distance > 1.1 * point_distance(before->at, nodes[COVER_ROOT].at);
        if (distance_to_segment(vec_of(far_end), a, b) < near + far_reach ||
            (has_left_root &&
             distance_to_segment(vec_of(nodes[COVER_ROOT].at), a, b) < root_reach)) {
            return false;
        }
    }
    return true;
}
