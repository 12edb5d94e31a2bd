#include "plan/cover/config_cover.h"

#include "geometry/taut/self_crossing.h"

static void set_root(config_cover *c, place root, lift cable) {
    cover_open(&c->paths, c->scope, c->space->mesh, root);
    c->root_cable = cable;
    c->root_length = cover_distance(c->cables, cable);
    c->known.count = c->path_wraps.count = 0;
    PUSH(c->scope, c->known, (vertex_info){cable.node, false, 0});
}

void config_cover_open(config_cover *c, scope *s, const space *prepared, const mesh *real,
                       place fixed_end, place root) {
    *c = (config_cover){.scope = s, .space = prepared, .cables = &c->paths};
    if (prepared->mesh == real) {
        set_root(c, root, (lift){root.at, COVER_ROOT});
        return;
    }
    c->cables = NEW(s, cover, 1);
    cover_open(c->cables, s, real, fixed_end);
    if (root.triangle != NONE) {
        set_root(c, root, cover_advance(c->cables, cover_origin(c->cables), root.at));
        c->root_offset = vec_of(point_minus(root.at, fixed_end.at));
        c->root_reach = c->root_length;
    }
}

void config_cover_open_like(config_cover *c, scope *s, const config_cover *model) {
    const cover *cables = model->cables;
    place root = model->paths.root;
    if (config_cover_is_disc(model)) {
        config_cover_open(c, s, model->space, cables->walker.mesh, cables->root,
                          (place){root.at, NONE});
        set_root(c, root,
                 cover_replay(c->cables, cover_origin(c->cables), cables, cover_origin(cables),
                              model->root_cable));
    } else {
        config_cover_open(c, s, model->space, cables->walker.mesh, root, root);
    }
    c->root_reach = model->root_reach;
    c->root_offset = model->root_offset;
    c->held = model->held;
    c->protected_corners = model->protected_corners;
}

void config_cover_loosen(config_cover *c) {
    c->root_offset = (vec){0, 0};
    c->held = -c->root_length;
}

/* Let T be the thickness. Two grown obstacles meet at a point c in front of the gap, and every
 * cable crosses one of the two lines, at most T long, from c to the real ones. Say a cable does so
 * at y, and the root's at z. The root has no more cable than c, so it is within T of z, and so
 * within 3 T of y. The cable to y is at least that to c less T, so at least the root's less T. The
 * rest of it is at least the way from the root less 3 T. */
void config_cover_hold(config_cover *c, place root, lift cable) {
    double thickness = c->space->thickness + ROUNDING;
    set_root(c, root, cable);
    c->root_offset = (vec){0, 0};
    c->root_reach = lesser(3 * thickness, c->root_length);
    c->held = c->root_length - lesser(4 * thickness, 2 * c->root_length);
}

void config_cover_truncate(config_cover *c, int32_t count) {
    cover_truncate(&c->paths, count);
    c->known.count = c->known.count < count ? c->known.count : count;
    wrapping_list *wraps = config_cover_is_disc(c) ? &c->path_wraps : &c->cable_wraps;
    wraps->count = wraps->count < count ? wraps->count : count;
}

typedef enum { CABLE_NODE, CROSSES, SAVING } property;

static bool is_known(const vertex_info *info, property wanted) {
    return wanted == CABLE_NODE ? info->cable_node != NONE
           : wanted == CROSSES  ? info->crosses != NONE
                                : !isnan(info->saving);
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

static vec offset_at(const config_cover *c, int32_t vertex) {
    int32_t index = c->paths.nodes.items[vertex].corner;
    return vertex == COVER_ROOT                   ? c->root_offset
           : index < c->space->mesh->convex_count ? tangent_offset(c->space->graph, 2 * index)
                                                  : (vec){0, 0};
}

/* Each property follows from that of the vertex before it on the taut line. */
static const vertex_info *derive(config_cover *c, int32_t vertex, property wanted) {
    const cover_node *nodes = c->paths.nodes.items;
    while (c->known.count <= vertex) {
        PUSH(c->scope, c->known, (vertex_info){NONE, NONE, NAN});
    }
    vertex_info *known = c->known.items;
    c->chain.count = 0;
    for (int32_t v = vertex; !is_known(&known[v], wanted); v = nodes[v].held_by) {
        PUSH(c->scope, c->chain, v);
    }
    while (c->chain.count > 0) {
        int32_t v = c->chain.items[--c->chain.count], holder = nodes[v].held_by;
        if (wanted == CABLE_NODE) {
            lift before = {nodes[holder].at, known[holder].cable_node};
            known[v].cable_node = cover_advance(c->cables, before, nodes[v].at).node;
        } else if (wanted == CROSSES) {
            known[v].crosses = known[holder].crosses || last_segment_crosses(nodes, v);
        } else {
            known[v].saving =
                known[holder].saving +
                link_saving(nodes[holder].at, offset_at(c, holder), nodes[v].at, offset_at(c, v));
        }
    }
    return &known[vertex];
}

lift config_vertex_cable(config_cover *c, int32_t vertex) {
    return (lift){c->paths.nodes.items[vertex].at,
                  config_cover_is_disc(c) ? derive(c, vertex, CABLE_NODE)->cable_node : vertex};
}

lift config_cable(config_cover *c, lift state) {
    if (!config_cover_is_disc(c)) {
        return state;
    }
    lift before = config_vertex_cable(c, cover_holder(&c->paths, state));
    return cover_advance(c->cables, before, state.at);
}

double config_paid_out(config_cover *c, lift state) {
    return cover_distance(c->cables, config_cable(c, state));
}

double config_cable_to_obstacle(config_cover *c, lift state, int32_t tangent) {
    lift cable = config_cable(c, state);
    /* Not quite all the way, where rounding could put the point inside. */
    vec base = vec_step(vec_of(state.at), tangent_offset(c->space->graph, tangent), -0.99);
    lift drawn = cover_move(c->cables, cable, point_nearest(base));
    return cover_distance(c->cables, drawn.node == NONE ? cable : drawn);
}

bool cable_crosses_itself(config_cover *c, budget *b, lift cable) {
    cover_taut_line(c->scope, c->cables, cable, &c->line);
    return line_crosses_itself(b, c->cables->walker.mesh, &c->line);
}

double config_cable_bound(config_cover *c, int32_t vertex) {
    double path = c->paths.nodes.items[vertex].distance;
    return config_cover_is_disc(c) ? path - derive(c, vertex, SAVING)->saving : path;
}

/* Whether a path may come back within `reach` of the root in another homotopy class than straight.
 * A path of length L stays within sqrt(L^2 - c^2) / 2 of its chord c, and under one radius no
 * obstacle fits between the two. L - c only grows, so the vertex's own bounds it on the way. */
static bool may_have_looped(const config_cover *c, const cover_node *vertex, double reach) {
    double detour = vertex->distance - point_distance(vertex->at, c->paths.root.at);
    return detour * (detour + 2 * reach) >= 4 * c->space->radius * c->space->radius;
}

/* Shrinking a disc's path to its cable moves each strand by at most one thickness, and a crossing
 * can only vanish by sliding off an end. So it stays unless a strand passes near an end. */
bool config_must_cross(config_cover *c, int32_t vertex, point far_end, double far_reach) {
    if (!derive(c, vertex, CROSSES)->crosses) {
        return false;
    }
    const cover_node *nodes = c->paths.nodes.items;
    double near = 2 * c->space->thickness, root_reach = near + c->root_reach;
    for (int32_t v = vertex; config_cover_is_disc(c) && v != COVER_ROOT; v = nodes[v].held_by) {
        vec a = vec_of(nodes[nodes[v].held_by].at), b = vec_of(nodes[v].at);
        if (distance_to_segment(vec_of(far_end), a, b) < near + far_reach ||
            (distance_to_segment(vec_of(c->paths.root.at), a, b) < root_reach &&
             may_have_looped(c, &nodes[v], root_reach))) {
            return false;
        }
    }
    return true;
}
