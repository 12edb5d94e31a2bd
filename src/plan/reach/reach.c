#include "plan/reach/reach.h"

#include "base/sort.h"
#include "plan/reach/reach_part.h"

/* The ways to one tangent with the least cable, and room for one that falls out. */
typedef struct label_set {
    heap_entry best[LABELS_PER_TANGENT + 1];
    int32_t count;
} label_set;

typedef struct reach_search {
    planner *planner;
    config_cover *configs;
    heap open;
    double *least_at_ends;     /* of each edge, for the way that has the least sum there */
    label_set *labels;         /* by tangent */
    bool *whole;               /* by triangle */
    ARRAY(double) cables;      /* to each node's vertex */
    ARRAY(heap_entry) partial; /* nodes that the cable reaches in part, keyed by triangle */
    reach found;
} reach_search;

static int32_t tangent_of(const reach_search *s, int32_t vertex) {
    const mesh *m = s->planner->space->mesh;
    const cover_node *nodes = s->configs->paths.nodes.items, *v = &nodes[vertex];
    return vertex == COVER_ROOT || v->corner >= m->convex_count
               ? NONE
               : tangent_for(m, v->corner, point_minus(v->at, nodes[v->held_by].at));
}

static void offer_label(label_set *c, heap_entry way) {
    int32_t rank = c->count < LABELS_PER_TANGENT ? c->count++ : LABELS_PER_TANGENT;
    for (; rank > 0 && way.key < c->best[rank - 1].key; rank--) {
        c->best[rank] = c->best[rank - 1];
    }
    c->best[rank] = way;
}

/* A disc's cable may pass beside the obstacle, so a way that is a little longer to it can still
 * be the shorter one further on. */
static bool is_kept(const reach_search *s, const label_set *c, int32_t vertex) {
    for (int32_t rank = 0; rank < c->count; rank++) {
        if (c->best[rank].item == vertex) {
            return rank == 0 || c->best[rank].key < c->best[0].key + s->planner->space->thickness;
        }
    }
    return false;
}

static void note_vertex(reach_search *s, int32_t vertex, int32_t node) {
    const cover_node *v = &s->configs->paths.nodes.items[vertex];
    double cable = config_paid_out(s->configs, (lift){v->at, node});
    PUSH(s->planner->scope, s->cables, cable);

    int32_t tangent = tangent_of(s, vertex);
    if (tangent != NONE) {
        offer_label(&s->labels[tangent],
                    (heap_entry){config_cable_to_obstacle(s->configs, (lift){v->at, node}, tangent),
                                 vertex});
    }
}

/* Along a node's entry the cable is at least this, plus the straight distance from its fork: it
 * lies within one thickness of the path there, which counts once on each side. A trapped cable, or
 * one from an anchor in a slot, may pass the root further off than that. */
static double cable_at_fork(const reach_search *s, const cover_node *node) {
    const config_cover *r = s->configs;
    double cable = s->cables.items[node->fork] - 2 * r->space->thickness;
    return r->held != 0 ? lesser(cable, r->held + config_cable_bound(s->configs, node->fork) -
                                            cable_bound_dip(r->space))
                        : cable;
}

/* The least cable on the edge that leads into a node, or a little less. */
static double least_on_entry(const reach_search *s, const cover_node *node) {
    const cover_node *nodes = s->configs->paths.nodes.items;
    vec a = vec_of(nodes[node->ends[LEFT]].at), b = vec_of(nodes[node->ends[RIGHT]].at);
    double by_ends = (s->cables.items[node->ends[LEFT]] + s->cables.items[node->ends[RIGHT]] -
                      vec_distance(a, b)) /
                     2;
    return greater(by_ends, cable_at_fork(s, node) +
                                distance_to_segment(vec_of(nodes[node->fork].at), a, b));
}

/* The least by which a node's cable exceeds, on its entry, a line between two values at the ends.
 */
static double least_excess(const reach_search *s, const cover_node *node, const double ends[2]) {
    const cover_node *nodes = s->configs->paths.nodes.items;
    vec a = vec_of(nodes[node->ends[LEFT]].at), b = vec_of(nodes[node->ends[RIGHT]].at);
    vec along = vec_heading(a, b), fork = vec_of(nodes[node->fork].at);
    double span = vec_distance(a, b), slope = (ends[RIGHT] - ends[LEFT]) / span;
    double aside = fabs(vec_cross(along, vec_minus(fork, a)));
    double at = vec_dot(along, vec_minus(fork, a)) +
                slope * aside / sqrt(greater(1 - slope * slope, 1e-18));
    at = greater(lesser(fabs(slope) < 1 ? at : slope * span, span), 0);
    return cable_at_fork(s, node) + vec_distance(fork, vec_step(a, along, at)) - ends[LEFT] -
           slope * at;
}

static bool is_dominated(reach_search *s, const cover_node *node) {
    int32_t tangent = tangent_of(s, node->fork);
    if (tangent != NONE && !is_kept(s, &s->labels[tangent], node->fork)) {
        return true;
    }
    /* Or another way crossed this edge with less cable all along it: being convex, that is under
     * the line between its ends. */
    int32_t twin = node->back, side = node->entry < twin;
    double *best = &s->least_at_ends[2 * (side ? node->entry : twin)],
           other[2] = {best[!side], best[side]};
    double own[2] = {s->cables.items[node->ends[LEFT]], s->cables.items[node->ends[RIGHT]]};
    if (own[LEFT] + own[RIGHT] < other[LEFT] + other[RIGHT]) {
        best[!side] = own[LEFT];
        best[side] = own[RIGHT];
        return false;
    }
    return least_excess(s, node, other) > 2 * s->planner->space->thickness + ROUNDING;
}

static void visit_node(reach_search *s, int32_t node) {
    planner *p = s->planner;
    cover *c = &s->configs->paths;
    int32_t triangle = cover_triangle(c, node);
    cover_triple vertices = cover_vertices(c, node);
    const int32_t *v = vertices.of;
    const double *cables = s->cables.items;
    PUSH(p->scope, s->found.nodes, node);
    if (greater(greater(cables[v[0]], cables[v[1]]), cables[v[2]]) <= p->limit) {
        s->whole[triangle] = true;
    } else {
        PUSH(p->scope, s->partial, (heap_entry){triangle, node});
    }
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int32_t beyond = mesh_twin(p->space->mesh, edge);
        if (beyond != NONE && beyond != c->nodes.items[node].back) {
            int32_t child = cover_enter(c, node, beyond);
            note_vertex(s, child, child);
            double key = least_on_entry(s, &c->nodes.items[child]);
            if (key < p->limit) {
                heap_push(p->scope, &s->open, key, child);
            }
        }
    }
}

static double *infinities(scope *s, int32_t count) {
    double *values = NEW(s, double, count);
    for (int32_t i = 0; i < count; i++) {
        values[i] = INFINITY;
    }
    return values;
}

static segment_list outline_of_whole_triangles(const reach_search *s) {
    const mesh *m = s->planner->space->mesh;
    segment_list outline = {0};
    for (int32_t edge = 0; edge < 3 * m->triangle_count; edge++) {
        int32_t twin = mesh_twin(m, edge);
        if (s->whole[edge / 3] && (twin == NONE || !s->whole[twin / 3])) {
            PUSH(s->planner->scope, outline,
                 (segment){mesh_origin(m, edge), mesh_destination(m, edge), 1});
        }
    }
    return outline;
}

static void outline_partial_triangles(reach_search *s, segment_list *loops) {
    sort_entries(s->partial.items, s->partial.count);
    index_list nodes = {0};
    for (int32_t i = 0; i < s->partial.count; i++) {
        heap_entry here = s->partial.items[i];
        if (s->whole[(int32_t)here.key]) {
            continue;
        }
        if (here.item == COVER_ROOT ||
            !is_dominated(s, &s->configs->paths.nodes.items[here.item])) {
            PUSH(s->planner->scope, nodes, here.item);
        }
        if (i + 1 == s->partial.count || s->partial.items[i + 1].key != here.key) {
            outline_reachable_parts(s->planner, nodes.items, nodes.count, loops);
            nodes.count = 0;
        }
    }
}

reach reach_find(planner *p) {
    const mesh *m = p->space->mesh;
    const cover *c = &p->configs.paths;
    reach_search s = {.planner = p,
                      .configs = &p->configs,
                      .least_at_ends = infinities(p->scope, 6 * m->triangle_count),
                      .labels = NEW_ZEROED(p->scope, label_set, 2 * m->convex_count),
                      .whole = NEW_ZEROED(p->scope, bool, m->triangle_count)};
    /* Vertices are noted as they are made, so those on the way to the start must go. */
    int32_t root_vertices = mesh_edge_leaving(m, p->home) == NONE ? 3 : 2; /* besides itself */
    config_cover_truncate(&p->configs, 1 + root_vertices);
    note_vertex(&s, COVER_ROOT, COVER_ROOT);
    for (int32_t vertex = COVER_ROOT + 1; vertex < c->nodes.count; vertex++) {
        note_vertex(&s, vertex, COVER_ROOT);
    }
    visit_node(&s, COVER_ROOT);
    while (s.open.count > 0) {
        planner_check_time(p);
        int32_t node = heap_pop(&s.open).item;
        if (!is_dominated(&s, &c->nodes.items[node])) {
            visit_node(&s, node);
        }
    }
    /* Keeping a few labels at each tangent is a heuristic for a disc, unless it reached everything.
     */
    for (int32_t t = 0; t < m->triangle_count && config_cover_is_disc(&p->configs); t++) {
        s.found.unproven |= !s.whole[t] && m->components[t] == m->components[p->home.triangle];
    }
    segment_list loops = outline_of_whole_triangles(&s);
    outline_partial_triangles(&s, &loops);
    const delaunay *d = overlay_build_crossing(p->scope, &loops);
    segment_list border = overlay_border(p->scope, d, overlay_wound_region(p->scope, d));
    s.found.mesh = mesh_build(p->scope, &border);
    return s.found;
}
