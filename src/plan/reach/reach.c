#include "plan/reach/reach.h"

#include "base/sort.h"
#include "plan/reach/reach_part.h"

typedef struct reach_search {
    planner *planner;
    spread *spread;
    bool *whole;               /* by triangle */
    ARRAY(heap_entry) partial; /* nodes that the cable reaches in part, keyed by triangle */
    reach found;
} reach_search;

static void note_node(reach_search *s, int32_t node) {
    planner *p = s->planner;
    int32_t triangle = cover_triangle(&p->configs.paths, node);
    cover_triple vertices = cover_vertices(&p->configs.paths, node);
    double most = 0;
    for (int i = 0; i < 3; i++) {
        most = greater(most, spread_vertex_cable(s->spread, vertices.of[i]));
    }
    PUSH(p->scope, s->found.nodes, node);
    if (most <= p->limit) {
        s->whole[triangle] = true;
    } else {
        PUSH(p->scope, s->partial, (heap_entry){triangle, node});
    }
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
        if (!spread_is_dominated(s->spread, here.item)) {
            PUSH(s->planner->scope, nodes, here.item);
        }
        if (i + 1 == s->partial.count || s->partial.items[i + 1].key != here.key) {
            outline_reachable_parts(s->planner, s->spread, nodes.items, nodes.count, loops);
            nodes.count = 0;
        }
    }
}

reach reach_find(planner *p) {
    const mesh *m = p->space->mesh;
    int32_t root_vertices = mesh_edge_leaving(m, p->home) == NONE ? 3 : 2; /* besides itself */
    config_cover_truncate(&p->configs, 1 + root_vertices);
    scope *scratch = scope_open(p->scope);
    reach_search s = {.planner = p,
                      .spread = spread_open(scratch, &p->configs, p->limit),
                      .whole = NEW_ZEROED(scratch, bool, m->triangle_count)};
    for (int32_t node = COVER_ROOT; node != NONE; node = spread_next(s.spread, p)) {
        note_node(&s, node);
    }
    /* Keeping a few labels at each tangent is a heuristic for a disc, unless it reached everything.
     */
    for (int32_t t = 0; t < m->triangle_count && config_cover_is_disc(&p->configs); t++) {
        s.found.unproven |= !s.whole[t] && m->components[t] == m->components[p->home.triangle];
    }
    segment_list loops = outline_of_whole_triangles(&s);
    outline_partial_triangles(&s, &loops);
    const delaunay *d = overlay_build_crossing(scratch, &loops);
    segment_list border = overlay_border(scratch, d, overlay_wound_region(scratch, d));
    s.found.mesh = mesh_build(p->scope, &border);
    scope_close(scratch);
    return s.found;
}
