#include "plan/tour/triangles/chords.h"

#include "geometry/mesh/walk.h"

static bool is_corner(const chord_graph *g, int32_t vertex) {
    return vertex < g->mesh->convex_count;
}

static int8_t side_at(const chord_graph *g, int32_t vertex, point direction) {
    if (g->vertices[vertex].is_stop) {
        return AT_STOP;
    }
    int32_t tangent = tangent_for(g->mesh, vertex, direction);
    return (int8_t)(tangent == NONE ? NONE : tangent % 2);
}

static int32_t add_chord(chord_graph *g, int32_t from, int32_t to) {
    point a = g->vertices[from].at, b = g->vertices[to].at;
    point there = point_minus(b, a), back = point_minus(a, b);
    int8_t leaves = side_at(g, from, there), returns = side_at(g, to, back);
    bool is_link = leaves != NONE && returns != NONE;
    int32_t index = g->chords.count;
    double length = (double)(int64_t)(point_distance(a, b) * LENGTH_STEPS) / LENGTH_STEPS;
    PUSH(g->scope, g->chords, (chord){length, there, from, NONE, NONE, 0, leaves, is_link});
    PUSH(g->scope, g->chords, (chord){length, back, to, NONE, NONE, 0, returns, is_link});
    PUSH(g->scope, g->vertices[to].around, (sighting){a, from, index + 1});
    return index;
}

/* Whether direction a comes before b, counter-clockwise from `first`. */
static bool comes_before(point first, point a, point b) {
    int64_t side_a = point_cross(first, a), side_b = point_cross(first, b);
    bool a_is_late = side_a < 0 || (side_a == 0 && point_dot(first, a) < 0);
    bool b_is_late = side_b < 0 || (side_b == 0 && point_dot(first, b) < 0);
    return a_is_late != b_is_late ? b_is_late : point_cross(a, b) > 0;
}

/* An insertion sort, since the sightings come all but sorted. */
static void sort_around(chord_graph *g, chord_vertex *v, point first) {
    sighting *around = v->around.items;
    for (int32_t i = 1; i < v->around.count; i++) {
        sighting moved = around[i];
        int32_t j = i;
        for (; j > 0 && comes_before(first, point_minus(moved.at, v->at),
                                     point_minus(around[j - 1].at, v->at));
             j--) {
            around[j] = around[j - 1];
        }
        around[j] = moved;
    }
    for (int32_t i = 0; i < v->around.count; i++) {
        chord *c = &g->chords.items[around[i].chord];
        c->rank = i;
        if (c->is_link) {
            PUSH(g->scope, v->links, around[i].chord);
        }
    }
    v->is_listed = true;
}

/* Puts the corners in sight first, and keeps the chords that other vertices have made. */
static void list_corners(chord_graph *g, int32_t vertex, place at) {
    chord_vertex *v = &g->vertices[vertex];
    sighting stops[MAX_STOPS];
    int32_t stop_count = 0;
    g->stamp++;
    for (const sighting *s = v->around.items; s < v->around.items + v->around.count; s++) {
        g->vertices[s->vertex].stamp = g->stamp;
        g->vertices[s->vertex].mark = s->chord;
        if (!is_corner(g, s->vertex)) {
            stops[stop_count++] = *s;
        }
    }
    visible_from_place(&g->eye, at);
    v->around.count = 0;
    for (int32_t i = 0; i < g->eye.seen.count; i++) {
        int32_t other = g->eye.seen.items[i] / 2;
        const chord_vertex *seen = &g->vertices[other];
        int32_t index = seen->stamp == g->stamp ? seen->mark : add_chord(g, vertex, other);
        PUSH(g->scope, v->around, (sighting){seen->at, other, index});
    }
    for (int32_t i = 0; i < stop_count; i++) {
        PUSH(g->scope, v->around, stops[i]);
    }
}

const chord_vertex *chords_around(chord_graph *g, int32_t vertex) {
    chord_vertex *v = &g->vertices[vertex];
    if (!v->is_listed) {
        list_corners(g, vertex, mesh_corner_place(g->mesh, vertex));
        sort_around(g, v, point_minus(mesh_wall_end(g->mesh, vertex), v->at));
    }
    return v;
}

static int32_t vertex_for_stop(chord_graph *g, walker *w, place *places, place stop) {
    const mesh *m = g->mesh;
    int32_t leaving = mesh_edge_leaving(m, stop);
    if (leaving != NONE && is_corner(g, mesh_origin_corner(m, leaving))) {
        return mesh_origin_corner(m, leaving);
    }
    for (int32_t v = m->convex_count; v < g->vertex_count; v++) {
        if (point_equal(g->vertices[v].at, stop.at) &&
            walk_to_place(w, stop, places[v - m->convex_count])) {
            return v;
        }
    }
    places[g->vertex_count - m->convex_count] = stop;
    g->vertices[g->vertex_count].at = stop.at;
    return g->vertex_count++;
}

static void list_stop(chord_graph *g, walker *w, const place *places, int32_t vertex) {
    int32_t corners = g->mesh->convex_count;
    chord_vertex *v = &g->vertices[vertex];
    list_corners(g, vertex, places[vertex - corners]);
    for (int32_t other = vertex + 1; other < g->vertex_count; other++) {
        if (walk_to_place(w, places[vertex - corners], places[other - corners]) && !w->touched) {
            int32_t index = add_chord(g, vertex, other);
            PUSH(g->scope, v->around, (sighting){g->vertices[other].at, other, index});
        }
    }
    if (v->around.count > 0) {
        sort_around(g, v, point_minus(v->around.items[0].at, v->at));
    }
    v->is_listed = true;
}

chord_graph *chord_graph_open(scope *s, const mesh *m, const place *stops, int32_t count,
                              int32_t *stop_vertices) {
    chord_graph *g = NEW(s, chord_graph, 1);
    *g = (chord_graph){.scope = s,
                       .mesh = m,
                       .vertices = NEW_ZEROED(s, chord_vertex, m->convex_count + count),
                       .vertex_count = m->convex_count,
                       .eye = {.scope = s, .mesh = m, .every_corner = true}};
    for (int32_t v = 0; v < m->convex_count; v++) {
        g->vertices[v].at = m->corners[v].at;
    }
    walker w = {.scope = s, .mesh = m};
    place *places = NEW(s, place, count);
    for (int32_t i = 0; i < count; i++) {
        stop_vertices[i] = vertex_for_stop(g, &w, places, stops[i]);
        g->vertices[stop_vertices[i]].is_stop = true;
    }
    for (int32_t v = 0; v < 2 * g->vertex_count; v++) {
        PUSH(s, g->chords, (chord){.from = v / 2, .side = NONE});
    }
    for (int32_t v = m->convex_count; v < g->vertex_count; v++) {
        list_stop(g, &w, places, v);
    }
    return g;
}

/* Turns clockwise about v from u. A vertex x qualifies if every corner met before it lies strictly
 * beyond u x. Marks each with its chord from v, and returns how many there are. */
static int32_t mark_apexes(chord_graph *g, point u, int32_t v, int32_t rank_of_u) {
    const chord_vertex *pivot = &g->vertices[v];
    int32_t count = pivot->around.count, found = 0;
    int32_t left = is_corner(g, v) ? rank_of_u : count - 1;
    point base = point_minus(pivot->at, u), limit = {0, 0};
    bool is_limited = false;
    for (int32_t i = rank_of_u; left > 0; left--) {
        const sighting *x = &pivot->around.items[i = (i == 0 ? count : i) - 1];
        point side = point_minus(x->at, u);
        int64_t height = point_cross(base, side);
        if (height < 0 || (height == 0 && point_dot(base, point_minus(x->at, pivot->at)) > 0)) {
            break;
        }
        if (height > 0 && (!is_limited || point_cross(side, limit) > 0)) {
            g->vertices[x->vertex].stamp = g->stamp;
            g->vertices[x->vertex].mark = x->chord;
            found++;
            if (is_corner(g, x->vertex)) {
                limit = side;
                is_limited = true;
            }
        }
    }
    return found;
}

/* A triangle is empty if it holds no convex corner and its third side is a chord too. */
void chord_find_triangles(chord_graph *g, int32_t index) {
    if (g->chords.items[index].first_triangle != NONE) {
        return;
    }
    int32_t u = g->chords.items[index].from, v = chord_to(g, index);
    const chord_vertex *from = chords_around(g, u), *to = chords_around(g, v);
    chord *c = &g->chords.items[index];
    g->stamp++;
    int32_t wanted = mark_apexes(g, from->at, v, g->chords.items[index ^ 1].rank);
    int32_t count = from->around.count, left = is_corner(g, u) ? count - 1 - c->rank : count - 1;
    c->first_triangle = g->triangles.count;
    for (int32_t i = c->rank; left > 0 && wanted > 0; left--) {
        const sighting *x = &from->around.items[i = i + 1 == count ? 0 : i + 1];
        if (g->vertices[x->vertex].stamp == g->stamp) {
            PUSH(g->scope, g->triangles, (empty_triangle){g->vertices[x->vertex].mark, x->chord});
            wanted--;
        } else if (orient(from->at, to->at, x->at) < 0) {
            break;
        }
    }
    c->triangle_count = g->triangles.count - c->first_triangle;
}
