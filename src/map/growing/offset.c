#include "map/growing/offset.h"

#include "base/sort.h"
#include "geometry/hilbert.h"
#include "geometry/mesh/locate.h"
#include "geometry/overlay/crowd.h"
#include "geometry/overlay/snap_rounding.h"
#include "map/growing/offset_curve.h"

/* Rounding turns an edge of this length by at most 2.83 / 64 radians, or 2.5 degrees. */
enum { TRUSTED_LENGTH = 64 };
/* A free face lies behind a piece only for the few units that rounding folds over. */
enum { VOTES_AGAINST = 1024 };
/* Arcs that are k times finer have k times the pieces to trim, and a k-th of the crossings. So the
 * best k grows as the root of the contacts that each piece has. */
enum { CONTACTS_PER_SQUARE = 2, MOST_CONTACTS = 2000, LEAST_REFINEMENT = 3 };

/* The vertices of an arc's polygon lie `excess` outside it. Of the tolerance, 8 units are left for
 * rounding outwards, as OFFSET_MARGIN leaves them inwards. */
offset_shape offset_shape_for(double radius, double tolerance) {
    double distance = greater(radius + OFFSET_MARGIN, OFFSET_LEAST);
    double excess = greater(radius + tolerance - distance - 8, OVERLAP);
    double half_angle = lesser(acos(distance / (distance + excess)), M_PI / 8);
    return (offset_shape){distance, half_angle, cos(half_angle)};
}

/* Faces that hold an obstacle are solid. So are slivers that lie behind a piece: they are safe,
 * but their corners would have no offsets. Rounding can put a little of any face behind a piece, so
 * a face's whole border votes. */
static bool *free_region(scope *s, delaunay *d, const point_list *rings) {
    int32_t face_count = 0;
    const int32_t *faces = overlay_faces(s, d, &face_count);
    double *votes = NEW_ZEROED(s, double, face_count);
    votes[faces[0]] = -INFINITY;
    const int32_t *order = sort_order(s, hilbert_keys(s, rings->items, rings->count), rings->count);
    for (int32_t i = 0; i < rings->count; i++) {
        votes[faces[delaunay_locate(d, rings->items[order[i]])]] = -INFINITY;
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

/* The direction of the walls from a corner on, over a length that rounding has not bent. */
static vec wall_heading(const mesh *m, int32_t from, bool forwards) {
    int32_t to = from;
    do {
        to = forwards ? m->corners[to].next : m->corners[to].previous;
    } while (to != from && point_distance(m->corners[from].at, m->corners[to].at) < TRUSTED_LENGTH);
    vec a = vec_of(m->corners[from].at), b = vec_of(m->corners[to].at);
    return forwards ? vec_heading(a, b) : vec_heading(b, a);
}

/* Both walls at a convex corner touch the circle around the obstacle's point, which need not be the
 * nearest: in a narrow passage that may be on the other side. */
static vec estimate_centre(const mesh *grown, offset_shape shape, int32_t convex) {
    vec in = wall_heading(grown, convex, false), out = wall_heading(grown, convex, true);
    vec outward = vec_left(vec_heading((vec){0, 0}, vec_step(in, out, 1)));
    double cosine = greater(vec_dot(outward, vec_left(in)), shape.cos_half_angle);
    return vec_step(vec_of(grown->corners[convex].at), outward, -shape.distance / cosine);
}

/* Only a corner that rounding made has no obstacle at
 * its estimated centre, and takes the nearest. */
vec offset_vector(const mesh *real, const mesh *grown, offset_shape shape, int32_t convex,
                  int32_t guess) {
    vec tip = vec_of(grown->corners[convex].at), centre = estimate_centre(grown, shape, convex);
    vec base = guess == NONE ? tip : vec_of(real->corners[guess].at);
    double slack = shape.distance / 32;
    if (vec_distance(base, centre) > slack &&
        mesh_nearest_wall_point(real, centre, slack, &base) == NONE) {
        mesh_nearest_wall_point(real, tip, INFINITY, &base);
    }
    return vec_minus(tip, base);
}

static const mesh *mesh_inside(scope *s, scope *scratch, const offset_curve *curve) {
    segment_graph pieces = snap_round(scratch, &curve->pieces);
    segment_graph_drop_loose_ends(&pieces);
    delaunay *d = overlay_of_graph(scratch, &pieces);
    scope_close(pieces.scope);
    bool *inside = free_region(scratch, d, &curve->rings);
    if (overlay_has_fixed_edge_inside(d, inside)) { /* its ends may lie on no wall */
        segment_list walls = overlay_border(scratch, d, inside);
        return mesh_build(s, &walls);
    }
    return mesh_of_region(s, d, inside, NULL);
}

/* The tips of the polygons around close corners, as along a comb, all cross each other. Finer
 * polygons have shorter tips, and most of their pieces are buried. */
static offset_curve curve_with_few_crossings(scope *s, budget *b, const mesh *m,
                                             offset_shape shape) {
    offset_curve curve = offset_curve_of(s, b, m, shape.distance, shape.half_angle);
    double contacts = crowd_contacts(s, &curve.pieces, MOST_CONTACTS);
    double refinement = sqrt(contacts / CONTACTS_PER_SQUARE);
    if (refinement < LEAST_REFINEMENT) {
        return curve;
    }
    double half_angle = lesser(shape.half_angle, greater(shape.half_angle / refinement,
                                                         acos(1 - OVERLAP / shape.distance)));
    return offset_curve_of(s, b, m, shape.distance, half_angle);
}

grown_mesh offset_mesh(scope *s, budget *b, const mesh *m, offset_shape shape) {
    scope *scratch = scope_open(s);
    offset_curve curve = {0};
    if (shape.distance < LATTICE_LIMIT) {
        curve = curve_with_few_crossings(scratch, b, m, shape);
    }
    const mesh *grown = mesh_inside(s, scratch, &curve);
    vec *offsets = NEW(s, vec, grown->convex_count);
    for (int32_t i = 0, guess = NONE; i < grown->convex_count; i++) {
        table_get_index(&curve.tips, point_key(grown->corners[i].at), &guess);
        offsets[i] = offset_vector(m, grown, shape, i, guess);
    }
    scope_close(scratch);
    return (grown_mesh){grown, offsets};
}
