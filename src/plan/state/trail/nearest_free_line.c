#include "plan/state/trail/nearest_free_line.h"

#include "base/table.h"
#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/state/disc/passage_width.h"
#include "plan/state/trail/other_side.h"

typedef struct stretch_search {
    free_line_search *whole;
    scope *scope;
    const mesh *mesh;
    cover *cables;
    int32_t blocked;
    ARRAY(cell) cells; /* offered, perhaps more than once */
    table visited;
    heap open;
    index_list free_moves; /* those of cost 0, which need no heap */
    probe start;
    place end;
} stretch_search;

static void enqueue(stretch_search *s, cell offered, double cost) {
    PUSH(s->scope, s->cells, offered);
    if (cost == 0) {
        PUSH(s->scope, s->free_moves, s->cells.count - 1);
    } else {
        heap_push(s->scope, &s->open, cost, s->cells.count - 1);
    }
}

/* The half-edge by which the taut line comes into a node's triangle, if that matters. */
static int32_t taut_entry(const stretch_search *s, int32_t node) {
    bool matters = s->whole->avoided_width > 0 && node != COVER_ROOT;
    return matters ? s->cables->nodes.items[node].entry : NONE;
}

/* By how much a move's passage is narrower than the avoided width. */
static double width_lacking(const stretch_search *s, cell to) {
    int32_t entry = taut_entry(s, to.node);
    double width = s->whole->avoided_width;
    if (entry == NONE || to.entry == NONE) {
        return 0;
    }
    int32_t exit = mesh_twin(s->mesh, to.entry);
    return exit == entry ? 0 : width - passage_width(s->mesh, entry, exit, width);
}

static void offer_moves(stretch_search *s, int32_t index) {
    const free_line_search *c = s->whole;
    cell moves[MOST_MOVES];
    int count = cell_moves(s->mesh, s->cells.items[index], index, moves);
    for (const cell *to = moves; to < moves + count; to++) {
        double cost = cell_cost(s->mesh, c->line, *to);
        if (cost <= c->reach) {
            double lacking = width_lacking(s, *to);
            enqueue(s, *to, lacking > 0 ? c->reach + lacking : cost);
        }
    }
}

/* Returns false if the cell has been visited. A triangle's width depends on the way into it. */
static bool visit(stretch_search *s, cell *offered) {
    cell_enter(s->cables, offered);
    int32_t entry = taut_entry(s, offered->node);
    uint64_t key = pair_key(offered->segment, entry == NONE ? 3 * offered->triangle : entry);
    if (table_get(&s->visited, key)) {
        return false;
    }
    table_put(s->scope, &s->visited, key, 0);
    return true;
}

bool free_line_is_clear(const free_line_search *c, int32_t index) {
    vec nearest;
    return mesh_nearest_wall_point(c->planner->map->mesh, vec_of(c->line.points[index]), c->reach,
                                   &nearest) == NONE;
}

static bool ends_stretch(stretch_search *s, cell here) {
    const free_line_search *c = s->whole;
    if (here.segment <= s->blocked) {
        return false;
    }
    s->end = (place){c->line.points[here.segment], here.triangle};
    bool is_inside = triangle_contains(s->mesh, here.triangle, s->end.at);
    if (here.segment < c->line.count - 1) {
        return is_inside && free_line_is_clear(c, here.segment);
    }
    s->end = is_inside ? s->end : place_on_walls(s->mesh, here.triangle, s->end.at);
    return c->may_end(c->context, s->end);
}

/* Returns the last cell of the line, or NONE. */
static int32_t search(stretch_search *s) {
    while (s->free_moves.count > 0 || s->open.count > 0) {
        planner_check_time(s->whole->planner);
        int32_t index = s->free_moves.count > 0 ? s->free_moves.items[--s->free_moves.count]
                                                : heap_pop(&s->open).item;
        if (!visit(s, &s->cells.items[index])) {
            continue;
        }
        cell here = s->cells.items[index];
        if (ends_stretch(s, here)) {
            return index;
        }
        if (here.segment < s->whole->line.count - 1) {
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
static void note_stuck(const stretch_search *s, int32_t first) {
    free_line_search *c = s->whole;
    double furthest = first;
    for (const cell *at = s->cells.items; at < s->cells.items + s->cells.count; at++) {
        const point *ends = &c->line.points[at->segment];
        double share = at->segment < c->line.count - 1
                           ? last_share_inside(s->mesh, at->triangle, ends[0], ends[1])
                           : -1;
        furthest = share < 0 ? furthest : greater(furthest, at->segment + share);
    }
    int32_t index = (int32_t)lesser(furthest, c->line.count - 2);
    c->stuck_before = index + 1;
    c->stuck_at = vec_between(vec_of(c->line.points[index]), vec_of(c->line.points[index + 1]),
                              furthest - index);
}

/* The share of its segment at which a move is nearest to the trail. */
static double share_of_move(const stretch_search *s, cell at) {
    if (at.entry == NONE) {
        return 0;
    }
    const point *ends = &s->whole->line.points[at.segment];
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
static void add_cut(free_line_search *c, int32_t index, double share, double ahead) {
    if (share == (ahead > 0)) {
        index += ahead > 0 ? 1 : -1;
        share = 1 - share;
    }
    if (index >= 0 && index < c->line.count - 1) {
        double step =
            ahead / greater(point_distance(c->line.points[index], c->line.points[index + 1]), 1);
        if (share + 2 * step > 0 && share + 2 * step < 1) {
            heap_push(c->planner->scope, &c->cuts, index + share + step, index);
        }
    }
}

static void note_deviation(const stretch_search *s, cell at) {
    free_line_search *c = s->whole;
    double cost = cell_cost(s->mesh, c->line, at), share = cost > 0 ? share_of_move(s, at) : 0;
    if (cost > c->deviation) {
        const point *ends = &c->line.points[at.segment];
        c->deviation = cost;
        c->worst_at = vec_between(vec_of(ends[0]), vec_of(ends[share > 0]), share);
    }
    if (cost > GRAZE) {
        add_cut(c, at.segment, share, -cost);
        add_cut(c, at.segment, share, cost);
    }
}

static void note_line(const stretch_search *s, int32_t last) {
    free_line_search *c = s->whole;
    for (cell at = s->cells.items[last]; at.parent != NONE; at = s->cells.items[at.parent]) {
        note_deviation(s, at);
    }
    if (!c->rival.is_open && (c->is_cut || c->cuts.count == 0)) {
        c->rival = other_side_of_line(c->planner, c->line, s->cells.items, last);
    }
}

static stretch_search search_open(free_line_search *c, int32_t blocked) {
    return (stretch_search){.whole = c,
                            .scope = scope_open(c->planner->scope),
                            .mesh = c->planner->map->mesh,
                            .cables = c->planner->configs.cables,
                            .blocked = blocked};
}

lift free_line_follow(free_line_search *c, lift from, int32_t *index, int32_t blocked) {
    stretch_search s = search_open(c, blocked);
    enqueue(&s, (cell){*index, cover_triangle(s.cables, from.node), NONE, NONE, from.node}, 0);
    int32_t last = search(&s);
    lift end = {from.at, NONE};
    if (last == NONE) {
        note_stuck(&s, *index);
    } else {
        note_line(&s, last);
        end = (lift){s.end.at, s.cells.items[last].node};
        *index = s.cells.items[last].segment;
    }
    scope_close(s.scope);
    return end;
}

static void offer_start(void *context, int32_t wall) {
    stretch_search *s = context;
    int32_t edge = s->mesh->corners[wall].wall;
    double distance =
        vec_distance(s->start.from, nearest_on_edge(s->mesh, edge, point_nearest(s->start.from)));
    if (distance <= s->start.radius) {
        enqueue(s, (cell){0, edge / 3, NONE, NONE, NONE}, distance);
    }
}

place free_line_find_start(free_line_search *c, point near, double reach, int32_t blocked) {
    stretch_search s = search_open(c, blocked);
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
