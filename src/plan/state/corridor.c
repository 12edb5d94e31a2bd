#include "plan/state/corridor.h"

#include "base/table.h"
#include "geometry/locate.h"

/* Going on to the next segment off the trail costs this much more, so that it loses a tie with
 * crossing an edge. The line then comes back to the trail as soon as it can, and leaves it as late.
 */
enum { LINGER_PENALTY = 2 };

/* A robot drove the trail, so of two sides that are about as near, one that it fits is likelier.
 * Crossing an edge that is shorter than its diameter counts this many times. */
enum { NARROW_WEIGHT = 2 };

typedef struct cell {
    int32_t segment; /* by its first point; the last point stands for the end */
    int32_t triangle;
    int32_t parent;
    int32_t entry; /* the half-edge that led in, or NONE from the segment before */
} cell;

typedef struct corridor_search {
    corridor *corridor;
    scope *scope;
    const mesh *mesh;
    int32_t blocked;
    ARRAY(cell) cells; /* offered, perhaps more than once */
    table visited;     /* the index of each cell's offer that was taken */
    heap open;
    index_list free_moves; /* those of cost 0, which need no heap */
    probe start;
    place end;
} corridor_search;

static uint64_t cell_key(cell c) {
    return (uint64_t)(c.segment + 1) << 32 | (uint32_t)c.triangle;
}

static double segment_distance(point a, point b, point c, point d) {
    if (segments_cross(a, b, c, d)) {
        return 0;
    }
    vec p = vec_of(a), q = vec_of(b), r = vec_of(c), s = vec_of(d);
    return lesser(lesser(distance_to_segment(p, r, s), distance_to_segment(q, r, s)),
                  lesser(distance_to_segment(r, p, q), distance_to_segment(s, p, q)));
}

static bool contains(const mesh *m, int32_t triangle, point p) {
    const mesh_edge *e = &m->edges[3 * triangle];
    return orient(e[0].apex, e[1].apex, p) >= 0 && orient(e[1].apex, e[2].apex, p) >= 0 &&
           orient(e[2].apex, e[0].apex, p) >= 0;
}

static vec nearest_on_edge(const mesh *m, int32_t edge, point p) {
    return nearest_on_segment(vec_of(p), vec_of(mesh_origin(m, edge)),
                              vec_of(mesh_destination(m, edge)));
}

/* The distance to a triangle's nearest edge, or nearest wall, and which that is. */
static heap_entry nearest_edge(const mesh *m, int32_t triangle, point p, bool walls_only) {
    heap_entry nearest = {INFINITY, NONE};
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (!walls_only || mesh_twin(m, edge) == NONE) {
            double distance = vec_distance(vec_of(p), nearest_on_edge(m, edge, p));
            nearest = distance < nearest.key ? (heap_entry){distance, edge} : nearest;
        }
    }
    return nearest;
}

/* The nearest place to p on a wall of the triangle. A sliver may have no lattice point there. */
static place place_on_walls(const mesh *m, int32_t triangle, point p) {
    int32_t edge = nearest_edge(m, triangle, p, true).item;
    vec foot = nearest_on_edge(m, edge, p);
    place found = mesh_place_on_wall(m, mesh_origin_corner(m, edge), foot);
    point ends[2] = {mesh_origin(m, edge), mesh_destination(m, edge)};
    int nearer = vec_distance(foot, vec_of(ends[1])) < vec_distance(foot, vec_of(ends[0]));
    return (place){contains(m, triangle, found.at) ? found.at : ends[nearer], triangle};
}

static double cost_of(const corridor_search *s, cell to) {
    const mesh *m = s->mesh;
    const point *at = &s->corridor->points[to.segment];
    if (to.entry != NONE) {
        return segment_distance(at[0], at[1], mesh_origin(m, to.entry),
                                mesh_destination(m, to.entry));
    }
    bool is_end = to.segment == s->corridor->count - 1;
    return contains(m, to.triangle, *at)
               ? 0
               : nearest_edge(m, to.triangle, *at, is_end).key + LINGER_PENALTY;
}

static void enqueue(corridor_search *s, cell offered, double cost) {
    PUSH(s->scope, s->cells, offered);
    if (cost == 0) {
        PUSH(s->scope, s->free_moves, s->cells.count - 1);
    } else {
        heap_push(s->scope, &s->open, cost, s->cells.count - 1);
    }
}

static bool is_narrow(const corridor_search *s, int32_t edge) {
    return edge != NONE &&
           point_distance(mesh_origin(s->mesh, edge), mesh_destination(s->mesh, edge)) <
               2 * s->corridor->planner->space->radius;
}

static void offer(corridor_search *s, cell to) {
    double cost = cost_of(s, to);
    if (cost <= s->corridor->reach && !table_get(&s->visited, cell_key(to))) {
        enqueue(s, to, is_narrow(s, to.entry) ? NARROW_WEIGHT * cost : cost);
    }
}

static void offer_moves(corridor_search *s, int32_t index) {
    cell here = s->cells.items[index];
    for (int32_t edge = 3 * here.triangle; edge < 3 * here.triangle + 3; edge++) {
        int32_t twin = mesh_twin(s->mesh, edge);
        if (twin != NONE && edge != here.entry) {
            offer(s, (cell){here.segment, twin / 3, index, twin});
        }
    }
    offer(s, (cell){here.segment + 1, here.triangle, index, NONE});
}

bool corridor_is_clear(const corridor *c, int32_t index) {
    vec nearest;
    return mesh_nearest_wall_point(c->planner->map->mesh, vec_of(c->points[index]), c->reach,
                                   &nearest) == NONE;
}

static bool ends_stretch(corridor_search *s, cell here) {
    const corridor *c = s->corridor;
    if (here.segment <= s->blocked) {
        return false;
    }
    s->end = (place){c->points[here.segment], here.triangle};
    bool is_inside = contains(s->mesh, here.triangle, s->end.at);
    if (here.segment < c->count - 1) {
        return is_inside && corridor_is_clear(c, here.segment);
    }
    s->end = is_inside ? s->end : place_on_walls(s->mesh, here.triangle, s->end.at);
    return c->may_end(c->context, s->end);
}

/* Returns the last cell of the line, or NONE. */
static int32_t search(corridor_search *s) {
    while (s->free_moves.count > 0 || s->open.count > 0) {
        planner_check_time(s->corridor->planner);
        int32_t index = s->free_moves.count > 0 ? s->free_moves.items[--s->free_moves.count]
                                                : heap_pop(&s->open).item;
        cell here = s->cells.items[index];
        if (table_get(&s->visited, cell_key(here))) {
            continue;
        }
        table_put_index(s->scope, &s->visited, cell_key(here), index);
        if (ends_stretch(s, here)) {
            return index;
        }
        if (here.segment < s->corridor->count - 1) {
            offer_moves(s, index);
        }
    }
    return NONE;
}

/* The last share of the way from a to b that is in the triangle; negative if none is. */
static double last_share_inside(const mesh *m, int32_t triangle, point a, point b) {
    double first = 0, last = 1;
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        point from = mesh_origin(m, edge), to = mesh_destination(m, edge);
        double before = (double)orient(from, to, a), after = (double)orient(from, to, b);
        if (before < 0 && after < 0) {
            return -1;
        }
        first = before < 0 ? greater(first, before / (before - after)) : first;
        last = after < 0 ? lesser(last, before / (before - after)) : last;
    }
    return first <= last ? last : -1;
}

/* Every offer was within reach, so a search that failed has visited them all. */
static void note_stuck(const corridor_search *s, int32_t first) {
    corridor *c = s->corridor;
    double furthest = first;
    for (const cell *at = s->cells.items; at < s->cells.items + s->cells.count; at++) {
        const point *ends = &c->points[at->segment];
        double share = at->segment < c->count - 1
                           ? last_share_inside(s->mesh, at->triangle, ends[0], ends[1])
                           : -1;
        furthest = share < 0 ? furthest : greater(furthest, at->segment + share);
    }
    int32_t index = (int32_t)lesser(furthest, c->count - 2);
    c->stuck_before = index + 1;
    c->stuck_at =
        vec_between(vec_of(c->points[index]), vec_of(c->points[index + 1]), furthest - index);
}

/* The share of its segment at which a move is nearest to the trail. */
static double share_of_move(const corridor_search *s, cell at) {
    if (at.entry == NONE) {
        return 0;
    }
    const point *ends = &s->corridor->points[at.segment];
    vec a = vec_of(ends[0]), b = vec_of(ends[1]);
    const vec tries[4] = {a, b, nearest_on_segment(vec_of(mesh_origin(s->mesh, at.entry)), a, b),
                          nearest_on_segment(vec_of(mesh_destination(s->mesh, at.entry)), a, b)};
    heap_entry best = {INFINITY, 0};
    for (int32_t i = 0; i < 4; i++) {
        double distance = distance_to_segment(tries[i], vec_of(mesh_origin(s->mesh, at.entry)),
                                              vec_of(mesh_destination(s->mesh, at.entry)));
        best = distance < best.key ? (heap_entry){distance, i} : best;
    }
    return vec_distance(a, tries[best.item]) / greater(vec_distance(a, b), 1);
}

/* Notes a cut this far from a point of the trail, unless the next point is about as near. */
static void add_cut(corridor *c, int32_t index, double share, double ahead) {
    if (share == (ahead > 0)) {
        index += ahead > 0 ? 1 : -1;
        share = 1 - share;
    }
    if (index >= 0 && index < c->count - 1) {
        double step = ahead / greater(point_distance(c->points[index], c->points[index + 1]), 1);
        if (share + 2 * step > 0 && share + 2 * step < 1) {
            heap_push(c->planner->scope, &c->cuts, index + share + step, index);
        }
    }
}

static void note_deviation(const corridor_search *s, cell at) {
    corridor *c = s->corridor;
    double cost = cost_of(s, at), share = cost > 0 ? share_of_move(s, at) : 0;
    if (cost > c->deviation) {
        const point *ends = &c->points[at.segment];
        c->deviation = cost;
        c->worst_at = vec_between(vec_of(ends[0]), vec_of(ends[share > 0]), share);
    }
    if (cost > GRAZE) {
        add_cut(c, at.segment, share, -cost);
        add_cut(c, at.segment, share, cost);
    }
}

static lift lay_line(corridor_search *s, int32_t node, int32_t last) {
    index_list entries = {0};
    for (cell at = s->cells.items[last]; at.parent != NONE; at = s->cells.items[at.parent]) {
        note_deviation(s, at);
        if (at.entry != NONE) {
            PUSH(s->scope, entries, at.entry);
        }
    }
    while (entries.count > 0) {
        node =
            cover_enter(s->corridor->planner->configs.cables, node, entries.items[--entries.count]);
    }
    return (lift){s->end.at, node};
}

static corridor_search search_open(corridor *c, int32_t blocked) {
    return (corridor_search){.corridor = c,
                             .scope = scope_open(c->planner->scope),
                             .mesh = c->planner->map->mesh,
                             .blocked = blocked};
}

lift corridor_follow(corridor *c, lift from, int32_t *index, int32_t blocked) {
    corridor_search s = search_open(c, blocked);
    enqueue(&s, (cell){*index, cover_triangle(c->planner->configs.cables, from.node), NONE, NONE},
            0);
    int32_t last = search(&s);
    lift end = {from.at, NONE};
    if (last == NONE) {
        note_stuck(&s, *index);
    } else {
        end = lay_line(&s, from.node, last);
        *index = s.cells.items[last].segment;
    }
    scope_close(s.scope);
    return end;
}

static void offer_start(void *context, int32_t wall) {
    corridor_search *s = context;
    int32_t edge = s->mesh->corners[wall].wall;
    double distance =
        vec_distance(s->start.from, nearest_on_edge(s->mesh, edge, point_nearest(s->start.from)));
    if (distance <= s->start.radius) {
        enqueue(s, (cell){0, edge / 3, NONE, NONE}, distance);
    }
}

place corridor_find_start(corridor *c, point near, double reach, int32_t blocked) {
    corridor_search s = search_open(c, blocked);
    s.start = (probe){vec_of(near), vec_of(near), reach};
    box_tree_visit(&s.mesh->walls, &s.start, offer_start, &s);
    int32_t index = search(&s);
    while (index != NONE && s.cells.items[index].parent != NONE) {
        index = s.cells.items[index].parent;
    }
    place found = index == NONE ? (place){near, NONE}
                                : place_on_walls(s.mesh, s.cells.items[index].triangle, near);
    scope_close(s.scope);
    return found;
}
