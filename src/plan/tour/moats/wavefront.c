#include "plan/tour/moats/wavefront.h"

#include "base/heap.h"
#include "geometry/taut/visibility.h"
#include "plan/margins.h"

#include <string.h>

/* A site, or a corner that a site's front has come to. */
typedef struct source {
    point at;
    double level;
    int32_t site;
} source;

/* The rays from a source between two directions, where they enter a triangle. */
typedef struct window {
    int32_t source, edge;
    point rays[2];
    int32_t piece;          /* that it comes from */
    int32_t next;           /* in the piece that it enters */
    double lowest, highest; /* on the edge; once it has entered, in the triangle */
} window;

typedef struct piece_links {
    int32_t entry;
    int32_t next; /* in its triangle */
    int32_t last_window;
    int32_t last_contact; /* with the piece that its latest window came from */
} piece_links;

typedef struct grower {
    scope *scope;
    const mesh *mesh;
    ARRAY(source) sources;
    ARRAY(window) windows;
    ARRAY(piece_links) pieces;
    int32_t *first_piece; /* by triangle */
    double *corner_levels;
    int32_t *corner_sources;
    heap open; /* a window, ~corner, or ~(corner_count + site) */
    wavefront *out;
    scope *output;
} grower;

static int32_t piece_in(grower *g, int32_t triangle, int32_t site, int32_t entry) {
    int32_t at = g->first_piece[triangle];
    while (at != NONE &&
           (g->out->pieces.items[at].site != site || g->pieces.items[at].entry != entry)) {
        at = g->pieces.items[at].next;
    }
    if (at == NONE) {
        PUSH(g->scope, g->pieces, (piece_links){entry, g->first_piece[triangle], NONE, NONE});
        PUSH(g->output, g->out->pieces, (piece){site, 0});
        at = g->first_piece[triangle] = g->pieces.count - 1;
    }
    return at;
}

/* Widens the piece's last contact if that is with the same piece, since most are. */
static void touch(grower *g, int32_t own, int32_t other, double from, double to) {
    int32_t *last = &g->pieces.items[own].last_contact;
    if (*last != NONE && g->out->contacts.items[*last].pieces[1] == other) {
        contact *known = &g->out->contacts.items[*last];
        known->from = lesser(known->from, from);
        known->to = greater(known->to, to);
    } else if (own != other) {
        *last = g->out->contacts.count;
        PUSH(g->output, g->out->contacts, (contact){{own, other}, from, to});
    }
}

static void offer_corner(grower *g, int32_t index, int32_t from) {
    const source *s = &g->sources.items[from];
    double level = s->level + point_distance(s->at, g->mesh->corners[index].at);
    if (level < g->corner_levels[index]) {
        g->corner_levels[index] = level;
        g->corner_sources[index] = from;
        if (index < g->mesh->convex_count) {
            heap_push(g->scope, &g->open, level, ~index);
        }
    }
}

/* Where the rays meet the edge between two points, relative to their source. */
static void clip_edge(point from, const point rays[2], point left_end, point right_end,
                      vec ends[2]) {
    point left = point_minus(left_end, from), right = point_minus(right_end, from);
    for (int side = LEFT; side <= RIGHT; side++) {
        double a = (double)point_cross(rays[side], left),
               b = (double)point_cross(rays[side], right);
        double share = a > b ? clamp(a / (a - b), 0, 1) : side;
        ends[side] = vec_between(vec_of(left), vec_of(right), share);
    }
}

static double norm(vec v) {
    return sqrt(vec_dot(v, v));
}

/* Whether the edge's ends are nearer to all of the window. `ends` are relative to its source. */
static bool is_useless(const grower *g, const window *w, const vec ends[2]) {
    const source *s = &g->sources.items[w->source];
    for (int side = LEFT; side <= RIGHT; side++) {
        int32_t index = mesh_origin_corner(g->mesh, side == LEFT ? w->edge : edge_next(w->edge));
        vec at = vec_of(point_minus(g->mesh->corners[index].at, s->at));
        if (s->level + norm(ends[!side]) >
            g->corner_levels[index] + vec_distance(at, ends[!side]) + LENGTH_NOISE) {
            return true;
        }
    }
    return false;
}

/* Sends rays out of a triangle through its half-edge. Returns their highest level there. */
static double leave(grower *g, int32_t from, int32_t from_piece, int32_t edge, point left,
                    point right) {
    const mesh *m = g->mesh;
    const source *s = &g->sources.items[from];
    window w = {from, mesh_twin(m, edge), {left, right}, from_piece, NONE, 0, 0};
    vec ends[2];
    clip_edge(s->at, w.rays, mesh_destination(m, edge), mesh_origin(m, edge), ends);
    w.highest = s->level + greater(norm(ends[LEFT]), norm(ends[RIGHT]));
    if (w.edge != NONE && !is_useless(g, &w, ends)) {
        w.lowest = s->level + distance_to_segment((vec){0, 0}, ends[LEFT], ends[RIGHT]);
        heap_push(g->scope, &g->open, w.lowest, g->windows.count);
        PUSH(g->scope, g->windows, w);
    }
    return w.highest;
}

/* Adds a window to the piece that it has entered. */
static void settle(grower *g, int32_t index, int32_t own, double highest) {
    window *w = &g->windows.items[index];
    w->highest = greater(w->highest, highest);
    g->out->pieces.items[own].highest = greater(g->out->pieces.items[own].highest, w->highest);
    w->next = g->pieces.items[own].last_window;
    g->pieces.items[own].last_window = index;
}

static void enter(grower *g, int32_t index) {
    const mesh *m = g->mesh;
    window w = g->windows.items[index];
    source s = g->sources.items[w.source];
    vec ends[2];
    clip_edge(s.at, w.rays, mesh_origin(m, w.edge), mesh_destination(m, w.edge), ends);
    if (is_useless(g, &w, ends)) {
        return;
    }
    int32_t own = piece_in(g, w.edge / 3, s.site, w.edge);
    touch(g, own, w.piece, w.lowest, w.highest);
    point apex = point_minus(m->edges[w.edge].apex, s.at);
    int64_t past_left = point_cross(apex, w.rays[LEFT]),
            past_right = point_cross(w.rays[RIGHT], apex);
    double highest = 0;
    if (past_left >= 0 && past_right >= 0) {
        offer_corner(g, m->edges[w.edge].apex_corner, w.source);
    }
    if (past_left > 0) {
        highest = leave(g, w.source, own, edge_previous(w.edge), w.rays[LEFT],
                        past_right >= 0 ? apex : w.rays[RIGHT]);
    }
    if (past_right > 0) {
        highest = greater(highest, leave(g, w.source, own, edge_next(w.edge),
                                         past_left >= 0 ? apex : w.rays[LEFT], w.rays[RIGHT]));
    }
    settle(g, index, own, highest);
}

static bool is_on_edge(const mesh *m, point at, int32_t edge) {
    return orient(mesh_origin(m, edge), mesh_destination(m, edge), at) == 0;
}

static double highest_on_edge(const mesh *m, const source *s, int32_t edge) {
    return s->level + greater(point_distance(s->at, mesh_origin(m, edge)),
                              point_distance(s->at, mesh_destination(m, edge)));
}

/* From a source on or in a triangle; returns its piece there. A site sends rays all round, and has
 * a `shadow` of 0. A corner only sends them into its shadow, which is left of `ahead` for 1 and
 * right of it for -1. */
static int32_t radiate_in(grower *g, int32_t from, int32_t triangle, point ahead, int shadow) {
    const mesh *m = g->mesh;
    source s = g->sources.items[from];
    int32_t own = piece_in(g, triangle, s.site, NONE);
    double highest = s.level;
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        offer_corner(g, mesh_origin_corner(m, edge), from);
        if (is_on_edge(m, s.at, edge)) {
            continue;
        }
        point right = point_minus(mesh_origin(m, edge), s.at),
              left = point_minus(mesh_destination(m, edge), s.at);
        int left_side = shadow * sign_of(point_cross(ahead, left)),
            right_side = shadow * sign_of(point_cross(ahead, right));
        if (shadow == 0 || left_side > 0 || right_side > 0) {
            bool straddles = point_cross(right, ahead) > 0 && point_cross(ahead, left) > 0;
            leave(g, from, own, edge, straddles && shadow < 0 ? ahead : left,
                  straddles && shadow > 0 ? ahead : right);
        }
        if (left_side >= 0 || right_side >= 0) {
            highest = greater(highest, highest_on_edge(m, &s, edge));
        }
    }
    PUSH(g->scope, g->windows, (window){.source = from, .edge = NONE, .lowest = s.level});
    settle(g, g->windows.count - 1, own, highest);
    return own;
}

/* Adds a source, and radiates in every triangle that it lies on. A corner may have thousands. */
static void radiate(grower *g, source s, int32_t triangle, point ahead, int shadow) {
    const mesh *m = g->mesh;
    int32_t from = g->sources.count;
    PUSH(g->scope, g->sources, s);
    int32_t first_piece = radiate_in(g, from, triangle, ahead, shadow);
    for (int32_t first = 3 * triangle; first < 3 * triangle + 3; first++) {
        for (int32_t edge = first, before = first_piece;
             is_on_edge(m, s.at, edge) && mesh_twin(m, edge) != NONE;) {
            int32_t twin = mesh_twin(m, edge), own = radiate_in(g, from, twin / 3, ahead, shadow);
            touch(g, own, before, s.level, highest_on_edge(m, &s, edge));
            before = own;
            edge = is_on_edge(m, s.at, edge_next(twin)) ? edge_next(twin) : edge_previous(twin);
        }
    }
}

static void turn_corner(grower *g, int32_t index, double level) {
    if (level > g->corner_levels[index]) {
        return;
    }
    source before = g->sources.items[g->corner_sources[index]];
    place at = mesh_corner_place(g->mesh, index);
    point ahead = point_minus(at.at, before.at);
    int32_t tangent = tangent_for(g->mesh, index, ahead);
    if (tangent != NONE) {
        radiate(g, (source){at.at, level, before.site}, at.triangle, ahead,
                tangent % 2 == LEFT ? 1 : -1);
    }
}

/* No point of a triangle is higher than a corner plus the longer edge there. */
static double ceiling_of(const grower *g, int32_t triangle) {
    const mesh *m = g->mesh;
    double ceiling = INFINITY;
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        point at = mesh_origin(m, edge);
        ceiling = lesser(ceiling, g->corner_levels[mesh_origin_corner(m, edge)] +
                                      greater(point_distance(at, mesh_destination(m, edge)),
                                              point_distance(at, m->edges[edge].apex)));
    }
    return ceiling + LENGTH_NOISE;
}

/* Two circular fronts meet no lower than half-way between their sources. */
static void collide(grower *g, int32_t own, int32_t other, double ceiling) {
    const window *all = g->windows.items;
    for (int32_t i = g->pieces.items[own].last_window; i != NONE; i = all[i].next) {
        for (int32_t k = g->pieces.items[other].last_window; k != NONE; k = all[k].next) {
            const source *a = &g->sources.items[all[i].source],
                         *b = &g->sources.items[all[k].source];
            double from = greater(greater(all[i].lowest, all[k].lowest),
                                  (a->level + b->level + point_distance(a->at, b->at)) / 2);
            double to = lesser(lesser(all[i].highest, all[k].highest), ceiling);
            if (from <= to + LENGTH_NOISE) {
                touch(g, own, other, from, to);
            }
        }
    }
}

/* Adds the contacts within a triangle, up to the top. Returns false if time runs out. */
static bool collide_in(grower *g, budget *b, int32_t triangle) {
    const piece_links *pieces = g->pieces.items;
    int32_t own = g->first_piece[triangle];
    if (own == NONE || pieces[own].next == NONE) {
        return true;
    }
    double ceiling = lesser(ceiling_of(g, triangle), g->out->top);
    for (; own != NONE; own = pieces[own].next) {
        for (int32_t other = pieces[own].next; other != NONE; other = pieces[other].next) {
            if (budget_tick(b)) {
                return false;
            }
            collide(g, own, other, ceiling);
        }
    }
    return true;
}

static site_on_front find_on_front(const grower *g, place site) {
    site_on_front lowest = {NONE, INFINITY};
    for (int32_t own = g->first_piece[site.triangle]; own != NONE;
         own = g->pieces.items[own].next) {
        for (int32_t i = g->pieces.items[own].last_window; i != NONE;
             i = g->windows.items[i].next) {
            const window *w = &g->windows.items[i];
            const source *s = &g->sources.items[w->source];
            point to = point_minus(site.at, s->at);
            double level = s->level + norm(vec_of(to));
            if (level < lowest.level &&
                (w->edge == NONE ||
                 (point_cross(to, w->rays[LEFT]) >= 0 && point_cross(w->rays[RIGHT], to) >= 0))) {
                lowest = (site_on_front){own, level};
            }
        }
    }
    return lowest;
}

/* A site that another's front has passed adds nothing, as with many goals at one point. */
static void start_site(grower *g, place site, int32_t index, double level) {
    if (level < find_on_front(g, site).level) {
        radiate(g, (source){site.at, level, index}, site.triangle, (point){0, 0}, 0);
    }
}

static grower grower_open(scope *s, const mesh *m, wavefront *out) {
    grower g = {.scope = scope_open(s), .mesh = m, .out = out, .output = s};
    g.first_piece = NEW(g.scope, int32_t, m->triangle_count);
    memset(g.first_piece, NONE, (size_t)m->triangle_count * sizeof *g.first_piece);
    g.pieces.items = scope_grow(g.scope, NULL, &g.pieces.capacity, sizeof *g.pieces.items);
    out->contacts.items = scope_grow(s, NULL, &out->contacts.capacity, sizeof(contact));
    g.corner_sources = NEW(g.scope, int32_t, m->corner_count);
    g.corner_levels = NEW(g.scope, double, m->corner_count);
    for (int32_t i = 0; i < m->corner_count; i++) {
        g.corner_levels[i] = INFINITY;
    }
    return g;
}

wavefront wavefront_grow(scope *s, budget *b, const mesh *m, const place *sites,
                         const double *levels, int32_t count, double top) {
    wavefront out = {.sites = NEW(s, site_on_front, count), .site_count = count};
    grower g = grower_open(s, m, &out);
    for (int32_t i = 0; i < count; i++) {
        heap_push(g.scope, &g.open, levels[i], ~(m->corner_count + i));
    }
    while (heap_least(&g.open) < top && !budget_tick(b)) {
        heap_entry next = heap_pop(&g.open);
        int32_t site = ~next.item - m->corner_count;
        if (next.item >= 0) {
            enter(&g, next.item);
        } else if (site >= 0) {
            start_site(&g, sites[site], site, next.key);
        } else {
            turn_corner(&g, ~next.item, next.key);
        }
    }
    out.top = heap_least(&g.open);
    for (int32_t triangle = 0; triangle < m->triangle_count && out.top > 0; triangle++) {
        out.top = collide_in(&g, b, triangle) ? out.top : 0;
    }
    for (int32_t i = 0; i < count; i++) {
        out.sites[i] = find_on_front(&g, sites[i]);
        out.sites[i].level = lesser(out.sites[i].level, levels[i]);
    }
    scope_close(g.scope);
    return out;
}
