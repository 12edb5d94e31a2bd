/* Grows obstacles by a disc: their Minkowski sum, by trimming the raw offset curve.
 *
 * Each wall is shifted, and each convex corner wrapped in tangents of its circle. What comes too
 * near any wall is cut away, so whatever the rest encloses, apart from the obstacles, is safe. */
#include "map/offset.h"

#include "base/sort.h"
#include "geometry/locate.h"

/* Cut ends reach this far into the solid, so that they still cross after rounding. Each of two
 * pieces moves by up to 1.42, half when its ends are rounded and half in snap rounding; any value
 * above 2.83 would do. */
enum { OVERLAP = 16 };
/* Rounding turns an edge of this length by at most 2.83 / 64 radians, or 2.5 degrees. */
enum { TRUSTED_LENGTH = 64 };
/* A free face lies behind a piece only for the few units that rounding folds over. */
enum { VOTES_AGAINST = 1024 };

typedef struct trimmer {
    scope *scope;
    const mesh *mesh;
    offset_shape shape;
    segment_list kept;

    /* The piece in hand. */
    vec origin, heading;
    interval left; /* what is not yet cut from its ends, as distances from the origin */
    probe reach;   /* around that */
    ARRAY(heap_entry) gap_starts; /* of cuts in its middle; the item is the index of the end */
    ARRAY(double) gap_ends;
} trimmer;

/* The vertices of an arc's polygon lie `excess` outside it. Of the tolerance, 8 units are left for
 * rounding outwards, as OFFSET_MARGIN leaves them inwards. */
offset_shape offset_shape_for(double radius, double tolerance) {
    double distance = greater(radius + OFFSET_MARGIN, OFFSET_LEAST);
    double excess = greater(radius + tolerance - distance - 8, OVERLAP);
    return (offset_shape){distance, lesser(acos(distance / (distance + excess)), M_PI / 8)};
}

static void cut_near_wall(void *context, int32_t wall) {
    trimmer *t = context;
    interval gap = wall_shadow(t->mesh, wall, t->origin, t->heading, t->shape.distance - OVERLAP);
    if (gap.to <= t->left.from || gap.from >= t->left.to) {
        return;
    }
    if (gap.from <= t->left.from) {
        t->left.from = gap.to;
        t->reach.from = vec_step(t->origin, t->heading, gap.to);
    } else if (gap.to >= t->left.to) {
        t->left.to = gap.from;
        t->reach.to = vec_step(t->origin, t->heading, gap.from);
    } else {
        PUSH(t->scope, t->gap_starts, (heap_entry){gap.from, t->gap_ends.count});
        PUSH(t->scope, t->gap_ends, gap.to);
    }
    if (t->left.from >= t->left.to) {
        t->reach.radius = -1;
    }
}

static bool is_on_lattice(vec p) {
    return fabs(p.x) <= LATTICE_LIMIT && fabs(p.y) <= LATTICE_LIMIT;
}

static void keep(trimmer *t, vec from, vec to, int32_t weight) {
    if (is_on_lattice(from) && is_on_lattice(to)) {
        PUSH(t->scope, t->kept, (segment){point_nearest(from), point_nearest(to), weight});
    }
}

static void add_piece(trimmer *t, int32_t near_corner, vec from, vec to, int32_t weight) {
    t->origin = from;
    t->heading = vec_heading(from, to);
    t->left = (interval){0, vec_distance(from, to)};
    t->reach = (probe){from, to, t->left.to > 0 ? t->shape.distance - OVERLAP : -1};
    t->gap_starts.count = t->gap_ends.count = 0;
    /* On a staircase the next few walls bury most pieces, which spares the search. */
    int32_t ahead = near_corner, behind = near_corner;
    for (int i = 0; i < 6 && t->reach.radius >= 0; i++) {
        cut_near_wall(t, ahead = t->mesh->corners[ahead].next);
        cut_near_wall(t, behind = t->mesh->corners[behind].previous);
    }
    box_tree_visit(&t->mesh->walls, &t->reach, cut_near_wall, t);
    if (t->reach.radius < 0) {
        return;
    }
    sort_entries(t->gap_starts.items, t->gap_starts.count);
    for (int32_t i = 0; i < t->gap_starts.count && t->left.from < t->left.to; i++) {
        heap_entry gap = t->gap_starts.items[i];
        if (gap.key >= t->left.to) {
            break;
        }
        if (gap.key > t->left.from) {
            keep(t, t->reach.from, vec_step(from, t->heading, gap.key), weight);
        }
        if (t->gap_ends.items[gap.item] > t->left.from) {
            t->left.from = t->gap_ends.items[gap.item];
            t->reach.from = vec_step(from, t->heading, t->left.from);
        }
    }
    if (t->left.from < t->left.to) {
        keep(t, t->reach.from, t->reach.to, weight);
    }
}

/* Adds the pieces around a corner, and gives the ends of the shifted walls that meet them. */
static void round_corner(trimmer *t, int32_t index, vec *arrival, vec *departure) {
    const corner *c = &t->mesh->corners[index];
    vec at = vec_of(c->at);
    vec in = vec_heading(vec_of(t->mesh->corners[c->previous].at), at);
    vec out = vec_heading(at, vec_of(t->mesh->corners[c->next].at));
    double distance = t->shape.distance;
    *arrival = vec_step(at, vec_left(in), distance);
    *departure = vec_step(at, vec_left(out), distance);
    if (index >= t->mesh->convex_count) {
        /* Walls that are nearly in line may not cross once rounded; this closes the leak. */
        add_piece(t, index, *arrival, *departure, 0);
        return;
    }
    double turn = atan2(fabs(vec_cross(in, out)), vec_dot(in, out));
    int steps = (int)greater(ceil(turn / (2 * t->shape.half_angle) - 1e-9), 1);
    double step = turn / steps, overhang = distance * tan(step / 2);
    *arrival = vec_step(*arrival, in, overhang);
    *departure = steps == 1 ? *arrival : vec_step(*departure, out, -overhang);
    vec from = *arrival, offset = vec_minus(from, at);
    for (int i = 1; i < steps; i++) {
        vec to = vec_step(vec_step(at, offset, cos(i * step)), vec_left(offset), -sin(i * step));
        add_piece(t, index, from, i + 1 < steps ? to : *departure, 1);
        from = to;
    }
}

/* Returns a corner of each ring. */
static point_list shift_rings(trimmer *t, budget *b) {
    const mesh *m = t->mesh;
    point_list rings = {0};
    bool *seen = NEW_ZEROED(t->scope, bool, m->corner_count);
    for (int32_t first = 0; first < m->corner_count; first++) {
        if (seen[first]) {
            continue;
        }
        vec closing, from;
        round_corner(t, first, &closing, &from);
        for (int32_t wall = first; !seen[wall]; wall = m->corners[wall].next) {
            seen[wall] = true;
            vec to = closing, next_from = from;
            if (m->corners[wall].next != first) {
                round_corner(t, m->corners[wall].next, &to, &next_from);
            }
            add_piece(t, wall, from, to, 1);
            from = next_from;
            budget_tick(b); /* only a cancellation ends preparation */
        }
        PUSH(t->scope, rings, m->corners[first].at);
    }
    return rings;
}

/* Faces that hold an obstacle are solid. So are slivers that lie behind a piece: they are safe,
 * but their corners would have no offsets. Rounding can put a little of any face behind a piece, so
 * a face's whole border votes. */
static bool *free_region(scope *s, delaunay *d, const point_list *rings) {
    int32_t *solid_vertices = NEW(s, int32_t, rings->count), face_count = 0;
    for (int32_t i = 0; i < rings->count; i++) {
        solid_vertices[i] = delaunay_insert(d, rings->items[i]);
    }
    const int32_t *faces = overlay_faces(s, d, &face_count);
    double *votes = NEW_ZEROED(s, double, face_count);
    votes[faces[0]] = -INFINITY;
    for (int32_t i = 0; i < rings->count; i++) {
        votes[faces[d->vertices.items[solid_vertices[i]].edge]] = -INFINITY;
    }
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        if (d->edges.items[edge].weight > 0 && faces[edge] != faces[edge ^ 1]) {
            double length = point_distance(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1));
            votes[faces[edge]] += length;
            votes[faces[edge ^ 1]] -= VOTES_AGAINST * length;
        }
    }
    bool *inside = NEW(s, bool, d->edges.count);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        inside[edge] = faces[edge] != NONE && votes[faces[edge]] > 0;
    }
    return inside;
}

static bool has_fixed_edge_inside(const delaunay *d, const bool *inside) {
    for (int32_t edge = 0; edge < d->edges.count; edge += 2) {
        if (inside[edge] && inside[edge ^ 1] && d->edges.items[edge].fixed) {
            return true;
        }
    }
    return false;
}

const mesh *offset_mesh(scope *s, budget *b, const mesh *m, offset_shape shape) {
    if (shape.distance >= LATTICE_LIMIT) {
        return mesh_build(s, &(segment_list){0});
    }
    trimmer t = {.scope = scope_open(s), .mesh = m, .shape = shape};
    point_list rings = shift_rings(&t, b);
    delaunay *d = overlay_build_crossing(t.scope, &t.kept);
    bool *inside = free_region(t.scope, d, &rings);
    const mesh *grown = NULL;
    if (has_fixed_edge_inside(d, inside)) { /* its ends may lie on no wall */
        segment_list walls = overlay_border(t.scope, d, inside);
        grown = mesh_build(s, &walls);
    } else {
        grown = mesh_of_region(s, d, inside, NULL);
    }
    scope_close(t.scope);
    return grown;
}

/* The direction of the walls from a corner on, over a length that rounding has not bent. */
static vec wall_heading(const mesh *m, int32_t from, bool forwards) {
    int32_t to = from;
    do {
        to = forwards ? m->corners[to].next : m->corners[to].previous;
    } while (to != from && point_distance(m->corners[from].at, m->corners[to].at) < TRUSTED_LENGTH);
    vec a = vec_of(m->corners[from].at), b = vec_of(m->corners[to].at);
    return forwards ? vec_heading(a, b) : vec_heading(b, a);
}

/* Both walls at such a corner touch the circle around the obstacle's point, which need not be the
 * nearest: in a narrow passage that may be on the other side. Only a corner that rounding made has
 * no such point, and takes the nearest. */
vec offset_vector(const mesh *real, const mesh *grown, offset_shape shape, int32_t convex) {
    vec in = wall_heading(grown, convex, false), out = wall_heading(grown, convex, true);
    vec outward = vec_left(vec_heading((vec){0, 0}, vec_step(in, out, 1)));
    double cosine = greater(vec_dot(outward, vec_left(in)), cos(shape.half_angle));
    vec tip = vec_of(grown->corners[convex].at), base = tip;
    if (mesh_nearest_wall_point(real, vec_step(tip, outward, -shape.distance / cosine),
                                shape.distance / 32, &base) == NONE) {
        mesh_nearest_wall_point(real, tip, INFINITY, &base);
    }
    return vec_minus(tip, base);
}
