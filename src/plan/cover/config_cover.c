#include "plan/cover/config_cover.h"

#include "geometry/self_crossing.h"

static void set_root(config_cover *r, place root, lift cable) {
    cover_open(&r->paths, r->scope, r->space->mesh, root);
    r->root_cable = cable;
    r->root_length = cover_distance(r->cables, cable);
    r->known.count = 0;
    PUSH(r->scope, r->known, (vertex_info){cable.node, false, 0});
}

void config_cover_open(config_cover *r, scope *s, const space *prepared, const mesh *real,
                       place fixed_end, place root) {
    *r = (config_cover){.scope = s, .space = prepared, .cables = &r->paths};
    if (prepared->mesh == real) {
        set_root(r, root, (lift){root.at, COVER_ROOT});
        return;
    }
    r->cables = NEW(s, cover, 1);
    cover_open(r->cables, s, real, fixed_end);
    if (root.triangle != NONE) {
        set_root(r, root, cover_advance(r->cables, cover_origin(r->cables), root.at));
        r->root_offset = vec_of(point_minus(root.at, fixed_end.at));
        r->root_reach = r->root_length;
    }
}

void config_cover_loosen(config_cover *r) {
    r->root_offset = (vec){0, 0};
    r->held = -r->root_length;
}

/* Let T be the thickness. Two grown obstacles meet at a point c in front of the gap, and every
 * cable crosses one of the two lines, at most T long, from c to the real ones. Say a cable does so
 * at y, and the root's at z. The root has no more cable than c, so it is within T of z, and so
 * within 3 T of y. The cable to y is at least that to c less T, so at least the root's less T. The
 * rest of it is at least the way from the root less 3 T. */
void config_cover_hold(config_cover *r, place root, lift cable) {
    double thickness = r->space->thickness + ROUNDING;
    set_root(r, root, cable);
    r->root_offset = (vec){0, 0};
    r->root_reach = lesser(3 * thickness, r->root_length);
    r->held = r->root_length - lesser(4 * thickness, 2 * r->root_length);
}

void config_cover_truncate(config_cover *r, int32_t count) {
    cover_truncate(&r->paths, count);
    r->known.count = r->known.count < count ? r->known.count : count;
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

static vec offset_at(const config_cover *r, int32_t vertex) {
    int32_t index = r->paths.nodes.items[vertex].corner;
    return vertex == COVER_ROOT                   ? r->root_offset
           : index < r->space->mesh->convex_count ? tangent_offset(r->space->graph, 2 * index)
                                                  : (vec){0, 0};
}

/* Each property follows from that of the vertex before it on the taut line. */
static const vertex_info *derive(config_cover *r, int32_t vertex, property wanted) {
    const cover_node *nodes = r->paths.nodes.items;
    while (r->known.count <= vertex) {
        PUSH(r->scope, r->known, (vertex_info){NONE, NONE, NAN});
    }
    vertex_info *known = r->known.items;
    r->chain.count = 0;
    for (int32_t v = vertex; !is_known(&known[v], wanted); v = nodes[v].held_by) {
        PUSH(r->scope, r->chain, v);
    }
    while (r->chain.count > 0) {
        int32_t v = r->chain.items[--r->chain.count], holder = nodes[v].held_by;
        if (wanted == CABLE_NODE) {
            lift before = {nodes[holder].at, known[holder].cable_node};
            known[v].cable_node = cover_advance(r->cables, before, nodes[v].at).node;
        } else if (wanted == CROSSES) {
            known[v].crosses = known[holder].crosses || last_segment_crosses(nodes, v);
        } else {
            known[v].saving =
                known[holder].saving +
                link_saving(nodes[holder].at, offset_at(r, holder), nodes[v].at, offset_at(r, v));
        }
    }
    return &known[vertex];
}

lift config_cable(config_cover *r, lift state) {
    if (!config_cover_is_disc(r)) {
        return state;
    }
    int32_t holder = cover_holder(&r->paths, state);
    lift before = {r->paths.nodes.items[holder].at, derive(r, holder, CABLE_NODE)->cable_node};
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
    return config_cover_is_disc(r) ? path - derive(r, vertex, SAVING)->saving : path;
}

/* Whether a path may come back within `reach` of the root in another homotopy class than straight.
 * A path of length L stays within sqrt(L^2 - c^2) / 2 of its chord c, and under one radius no
 * obstacle fits between the two. L - c only grows, so the vertex's own bounds it on the way. */
static bool may_have_looped(const config_cover *r, const cover_node *vertex, double reach) {
    double detour = vertex->distance - point_distance(vertex->at, r->paths.root.at);
    return detour * (detour + 2 * reach) >= 4 * r->space->radius * r->space->radius;
}

/* Shrinking a disc's path to its cable moves each strand by at most one thickness, and a crossing
 * can only vanish by sliding off an end. So it stays unless a strand passes near an end. */
bool config_must_cross(config_cover *r, int32_t vertex, point far_end, double far_reach) {
    if (!derive(r, vertex, CROSSES)->crosses) {
        return false;
    }
    const cover_node *nodes = r->paths.nodes.items;
    double near = 2 * r->space->thickness, root_reach = near + r->root_reach;
    for (int32_t v = vertex; config_cover_is_disc(r) && v != COVER_ROOT; v = nodes[v].held_by) {
        vec a = vec_of(nodes[nodes[v].held_by].at), b = vec_of(nodes[v].at);
        if (distance_to_segment(vec_of(far_end), a, b) < near + far_reach ||
            (distance_to_segment(vec_of(r->paths.root.at), a, b) < root_reach &&
             may_have_looped(r, &nodes[v], root_reach))) {
            return false;
        }
    }
    return true;
}
