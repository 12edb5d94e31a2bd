#include "plan/reach/reach.h"

#include "base/sort.h"
#include "plan/core/rules.h"
#include "plan/reach/reach_part.h"

typedef struct reach_search {
    planner *planner;
    const mesh *mesh;
    reach_ways ways;
    bool *whole;               /* by triangle */
    ARRAY(heap_entry) partial; /* nodes that the cable reaches in part, keyed by triangle */
    bool met_wrap_limit;
    reach found;
} reach_search;

/* `most` and `worst` are the cable and the wrap at the vertices that have most. */
static void note_node(reach_search *s, int32_t node, int32_t triangle, double most,
                      wrapping worst) {
    planner *p = s->planner;
    PUSH(p->scope, s->found.nodes, node);
    bool keeps_wrap = wrapping_is_within(worst, p->most_wrap);
    s->met_wrap_limit |= !keeps_wrap;
    if (most <= p->limit && keeps_wrap) {
        s->whole[triangle] = true;
    } else {
        PUSH(p->scope, s->partial, (heap_entry){triangle, node});
    }
}

static segment_list outline_of_whole_triangles(const reach_search *s) {
    const mesh *m = s->mesh;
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
        if (s->ways.flood || !spread_is_dominated(s->ways.spread, here.item)) {
            PUSH(s->planner->scope, nodes, here.item);
        }
        if (i + 1 == s->partial.count || s->partial.items[i + 1].key != here.key) {
            outline_reachable_parts(s->planner, s->ways, nodes.items, nodes.count, loops);
            nodes.count = 0;
        }
    }
}

/* Keeping a few labels at each tangent is a heuristic for a disc. Returns whether all is proven. */
static bool spread_out(reach_search *s, scope *scratch, bool weighs_wrap) {
    planner *p = s->planner;
    int32_t root_vertices =
        mesh_edge_leaving(s->mesh, p->home) == NONE ? 3 : 2; /* besides itself */
    config_cover_truncate(&p->configs, 1 + root_vertices);
    spread *ways = s->ways.spread =
        spread_open(scratch, &p->configs, (spread_options){p->limit, p->most_wrap, weighs_wrap});
    for (int32_t node = COVER_ROOT; node != NONE; node = spread_next(ways, p)) {
        cover_triple vertices = cover_vertices(&p->configs.paths, node);
        double most = 0;
        wrapping worst = {0};
        for (int i = 0; i < 3; i++) {
            most = greater(most, spread_vertex_cable(ways, vertices.of[i]));
            if (planner_limits_wrap(p)) {
                worst = wrapping_worst(worst, spread_vertex_wrapping(ways, vertices.of[i]));
            }
        }
        note_node(s, node, cover_triangle(&p->configs.paths, node), most, worst);
    }
    return !config_cover_is_disc(&p->configs) && (!s->met_wrap_limit || spread_weighs_wrap(ways));
}

static bool flood_around_zones(reach_search *s) {
    planner *p = s->planner;
    flood *f = s->ways.flood = s->found.flood = flood_open(p->scope, p, p->limit);
    for (int32_t index = flood_next(f, p); index != NONE; index = flood_next(f, p)) {
        int32_t triangle = f->visits.items[index].triangle;
        double most = 0;
        wrapping worst = {0};
        for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            most = greater(most, flood_paid_out(f, index, mesh_origin(s->mesh, edge)));
            if (planner_limits_wrap(p)) {
                worst = wrapping_worst(worst, flood_wrapping(f, index, mesh_origin(s->mesh, edge)));
            }
        }
        note_node(s, index, triangle, most, worst);
    }
    return f->exact_until == INFINITY;
}

/* If so, even a heuristic has missed nothing. */
static bool reaches_everything(const reach_search *s) {
    const mesh *m = s->mesh;
    int32_t first =
        s->ways.flood ? s->ways.flood->visits.items[0].triangle : s->planner->home.triangle;
    for (int32_t t = 0; t < m->triangle_count; t++) {
        if (!s->whole[t] && m->components[t] == m->components[first]) {
            return false;
        }
    }
    return true;
}

reach reach_find(planner *p) {
    const mesh *m = (p->zones ? p->zones->space : p->space)->mesh;
    scope *scratch = scope_open(p->scope);
    reach_search s = {p, m, .whole = NEW_ZEROED(scratch, bool, m->triangle_count)};
    bool is_proven = p->zones ? flood_around_zones(&s) : spread_out(&s, scratch, false);
    /* Where the shortest cables break a rule on wrap, longer ones may not. */
    if (!p->zones && s.met_wrap_limit && !reaches_everything(&s)) {
        s = (reach_search){p, m, .whole = NEW_ZEROED(scratch, bool, m->triangle_count)};
        is_proven = spread_out(&s, scratch, true);
    }
    s.found.unproven = !is_proven && !reaches_everything(&s);
    segment_list loops = outline_of_whole_triangles(&s);
    outline_partial_triangles(&s, &loops);
    const delaunay *d = overlay_build_crossing(scratch, &loops);
    segment_list border = overlay_border(scratch, d, overlay_wound_region(scratch, d));
    s.found.mesh = mesh_build(p->scope, &border);
    scope_close(scratch);
    return s.found;
}
