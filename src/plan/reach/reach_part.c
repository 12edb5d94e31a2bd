#include "plan/reach/reach_part.h"

#include "plan/core/time_limit.h"

enum { MAX_ARC_DEPTH = 10 };
/* A part reaches this far over its triangle's edges, so that rounding leaves no crack. */
enum { SEAM = 2 };
/* How far a chord may lie inside its arc, as a share of the cable or the map, whichever is less. */
static const double FLATNESS = 1e-4;

typedef struct part {
    planner *planner;
    reach_ways ways;
    scope *scope;
    int32_t node;
    vec corners[3];
    double flatness;
    wrap_region within_wrap;
    point_list ring;
} part;

static double cable_at(const part *t, vec p) {
    return t->ways.flood ? flood_paid_out(t->ways.flood, t->node, point_nearest(p))
                         : spread_cable(t->ways.spread, (lift){point_nearest(p), t->node});
}

/* A bisection. The cable changes no faster than the position, so each step also gains the distance
 * by which its point is over or under the limit. */
static vec last_fitting(const part *t, vec inside, vec outside) {
    double span = vec_distance(inside, outside), low = 0, high = span;
    while (high - low > t->flatness / 16) {
        double middle = (low + high) / 2;
        double spare = t->planner->limit - cable_at(t, vec_between(inside, outside, middle / span));
        double gain = greater(fabs(spare) - 2, 0); /* two points are rounded */
        low = spare >= 0 ? lesser(middle + gain, high) : low;
        high = spare >= 0 ? high : greater(middle - gain, low);
    }
    return low > 0 ? vec_between(inside, outside, low / span) : inside;
}

static wrapping wrapping_at(void *context, point p) {
    const part *t = context;
    return t->ways.flood ? flood_wrapping(t->ways.flood, t->node, p)
                         : spread_wrapping(t->ways.spread, (lift){p, t->node});
}

/* Goes from a point that fits as far as the cable and the triangle allow. */
static vec push_out(const part *t, vec from, vec heading) {
    double room = 4.0 * LATTICE_LIMIT;
    for (int i = 0; i < 3; i++) {
        vec along = vec_minus(t->corners[(i + 1) % 3], t->corners[i]);
        double approach = vec_cross(heading, along);
        if (approach > 0) {
            room = lesser(room, vec_cross(along, vec_minus(from, t->corners[i])) / approach);
        }
    }
    return wrap_region_exit(&t->within_wrap, from,
                            last_fitting(t, from, vec_step(from, heading, greater(room, 0))));
}

static void add_arc(part *t, vec from, vec to, int depth) {
    if (depth == MAX_ARC_DEPTH || vec_distance(from, to) < t->flatness) {
        return;
    }
    vec middle = vec_between(from, to, 0.5),
        top = push_out(t, middle, vec_left(vec_heading(to, from)));
    if (vec_distance(middle, top) > t->flatness / 2) {
        add_arc(t, from, top, depth + 1);
        PUSH(t->scope, t->ring, point_nearest(top));
        add_arc(t, top, to, depth + 1);
    }
}

/* A ternary search for any point that fits, between two that do not. */
static bool find_fitting(const part *t, vec ends[2], double cables[2], vec *found) {
    while (vec_distance(ends[0], ends[1]) >= t->flatness / 4) {
        vec at[2] = {vec_between(ends[0], ends[1], 0.4), vec_between(ends[0], ends[1], 0.6)};
        double cable[2] = {cable_at(t, at[0]), cable_at(t, at[1])};
        int best = cable[1] < cable[0];
        *found = at[best];
        /* A convex function stays above each chord's extension. */
        double fall = greater(2 * (cable[!best] - cable[best]), (cables[best] - cable[best]) / 2);
        if (cable[best] <= t->planner->limit || cable[best] - fall > t->planner->limit + ROUNDING) {
            return cable[best] <= t->planner->limit;
        }
        ends[!best] = at[!best];
        cables[!best] = cable[!best];
    }
    return false;
}

/* Finds the stretch of an edge that fits. */
static bool clip_edge(const part *t, vec a, vec b, vec stretch[2]) {
    double cables[2] = {cable_at(t, a), cable_at(t, b)};
    bool a_fits = cables[0] <= t->planner->limit, b_fits = cables[1] <= t->planner->limit;
    vec inside = a_fits ? a : b;
    if (!a_fits && !b_fits && !find_fitting(t, (vec[]){a, b}, cables, &inside)) {
        return false;
    }
    stretch[0] = a_fits ? a : last_fitting(t, inside, a);
    stretch[1] = b_fits ? b : last_fitting(t, inside, b);
    return wrap_region_clip(&t->within_wrap, stretch);
}

static void add_edge_point(part *t, vec p, vec a, vec b) {
    bool is_corner = vec_distance(p, a) == 0 || vec_distance(p, b) == 0;
    PUSH(t->scope, t->ring,
         point_nearest(vec_step(p, vec_left(vec_heading(b, a)), is_corner ? 0 : SEAM)));
}

static void trace(part *t) {
    vec stretches[3][2];
    int edges[3], count = 0;
    for (int i = 0; i < 3; i++) {
        if (clip_edge(t, t->corners[i], t->corners[(i + 1) % 3], stretches[count])) {
            edges[count++] = i;
        }
    }
    for (int k = 0; k < count; k++) {
        for (int end = 0; end < 2; end++) {
            add_edge_point(t, stretches[k][end], t->corners[edges[k]],
                           t->corners[(edges[k] + 1) % 3]);
        }
        add_arc(t, stretches[k][1], stretches[(k + 1) % count][0], 0);
    }
    if (count == 0 && t->node == COVER_ROOT) {
        vec home = vec_of(t->ways.flood ? t->planner->start.at : t->planner->home.at);
        vec poles[2] = {push_out(t, home, (vec){1, 0}), push_out(t, home, (vec){-1, 0})};
        for (int i = 0; i < 2; i++) {
            PUSH(t->scope, t->ring, point_nearest(poles[i]));
            add_arc(t, poles[i], poles[1 - i], 0);
        }
    }
}

static double doubled_area(const point_list *ring) {
    double area = 0;
    for (int32_t i = 2; i < ring->count; i++) {
        area += (double)orient(ring->items[0], ring->items[i - 1], ring->items[i]);
    }
    return area;
}

static bool encloses(const point_list *outer, const point_list *inner, double margin) {
    for (int32_t i = 0; i < outer->count; i++) {
        point a = outer->items[i], b = outer->items[(i + 1) % outer->count];
        double span = point_distance(a, b);
        /* A side this short has no direction to speak of. */
        for (int32_t k = 0; k < inner->count && span > margin; k++) {
            if ((double)orient(a, b, inner->items[k]) < -margin * span) {
                return false;
            }
        }
    }
    return true;
}

static point corner_of(const part *t, int index) {
    const flood *f = t->ways.flood;
    const cover *paths = &t->planner->configs.paths;
    return f ? mesh_origin(f->mesh, 3 * f->visits.items[t->node].triangle + index)
             : paths->nodes.items[cover_vertices(paths, t->node).of[index]].at;
}

void outline_reachable_parts(planner *p, reach_ways ways, const int32_t *nodes, int32_t count,
                             segment_list *loops) {
    part t = {.planner = p,
              .ways = ways,
              .scope = scope_open(p->scope),
              .flatness = greater(FLATNESS * lesser(p->limit, LATTICE_LIMIT), 32)};
    t.within_wrap = (wrap_region){wrapping_at, &t, p->most_wrap, t.flatness / 16};
    point_list *rings = NEW(t.scope, point_list, count);
    heap largest_first = {0};
    for (int32_t k = 0; k < count; k++) {
        planner_check_time(p);
        t.node = nodes[k];
        for (int i = 0; i < 3; i++) {
            t.corners[i] = vec_of(corner_of(&t, i));
        }
        t.ring = (point_list){0};
        trace(&t);
        rings[k] = t.ring;
        heap_push(t.scope, &largest_first, -doubled_area(&t.ring), k);
    }
    /* Most parts lie inside another, and would only add crossings. */
    index_list kept = {0};
    while (largest_first.count > 0 && heap_least(&largest_first) < 0) {
        int32_t next = heap_pop(&largest_first).item;
        const point_list *ring = &rings[next];
        bool adds_area = true;
        for (int32_t k = 0; k < kept.count && adds_area; k++) {
            adds_area = !encloses(&rings[kept.items[k]], ring, t.flatness / 4);
        }
        for (int32_t i = 0; i < ring->count && adds_area; i++) {
            PUSH(p->scope, *loops,
                 (segment){ring->items[i], ring->items[(i + 1) % ring->count], 1});
        }
        if (adds_area) {
            PUSH(t.scope, kept, next);
        }
    }
    scope_close(t.scope);
}
