#include "map/shapes/scan.h"

#include "geometry/overlay/overlay.h"
#include "map/thin_wall.h"

/* Rounding a corner, tracing an outline and snap rounding each move a side by under a unit. */
static const double MARGIN = 2.25;

/* Of the thickening, the share for merging convex corners; of the rest, the share for dips. */
static const double BULGE_SHARE = 0.25, DIP_SHARE = 0.6;

/* A chord skips at most so many points, and the search for it ends after so many in vain. */
enum { MOST_SKIPPED = 128, LOOKAHEAD = 16 };

/* The triangulation's first vertices are those of its frame. */
enum { FRAME_VERTICES = 4 };

/* Lengths are in units of `scale`, at which every disc that reaches the lattice has its centre on
 * it. */
typedef struct outliner {
    scope *scratch;
    double scale, radius;
    double link;    /* the longest edge that joins two points */
    double dip;     /* a point this near a chord supports it */
    double span;    /* the most between a chord's supports */
    double deepest; /* of the notches behind a chord */
    double bulge;   /* how far a merged corner may stick out */
    double turn;    /* the most at one corner of an arc's polygon */
    point_list border;
    vec_list chords, corners, curve;
} outliner;

/* Large discs are thickened by less than they might be, so that they do not close doors. */
static outliner outliner_for(scope *s, double radius, circle_tolerance allowed) {
    double scale = (LATTICE_LIMIT + radius + 2 * THIN_WALL_HALF_WIDTH) / CLIP_LIMIT;
    double robot = lesser(allowed.robot_radius, LATTICE_LIMIT), margin = MARGIN + scale;
    double wanted = greater(radius / 4, lesser(radius, robot / 4));
    double thickening =
        greater(greater(lesser(allowed.tolerance, LATTICE_LIMIT), wanted) - 2 * margin, 0);
    double rest = (1 - BULGE_SHARE) * thickening, touch = robot + radius, reach = touch + rest;
    double supported = touch + DIP_SHARE * rest;
    double link = lesser(2 * (radius + thickening), 2 * sqrt(reach * reach - touch * touch));
    return (outliner){.scratch = s,
                      .scale = scale,
                      .radius = greater(radius + margin, THIN_WALL_HALF_WIDTH) / scale,
                      .link = lesser(link, sqrt(3) * reach) / scale,
                      .dip = DIP_SHARE * rest / scale,
                      .span = 2 * sqrt(reach * reach - supported * supported) / scale,
                      .deepest = touch / scale,
                      .bulge = BULGE_SHARE * thickening / scale,
                      .turn = (M_SQRT2 - 1) * radius <= rest ? M_PI / 2 : M_PI / 4};
}

/* Whether a chord may stand for the border between two of its points. */
static bool chord_fits(const outliner *o, int32_t first, int32_t last) {
    const point *border = o->border.items;
    point along = point_minus(border[last], border[first]);
    double whole = (double)point_dot(along, along), length = sqrt(whole), supported = 0;
    for (int32_t i = first + 1; i < last; i++) {
        point to = point_minus(border[i], border[first]);
        double ahead = (double)point_dot(to, along), depth = (double)point_cross(to, along);
        if (depth < 0 || depth > o->deepest * length || ahead <= 0 || ahead >= whole) {
            return false;
        }
        if (depth <= o->dip * length) {
            if (ahead - supported > o->span * length) {
                return false;
            }
            supported = greater(supported, ahead);
        }
    }
    return whole > 0 && whole - supported <= o->span * length;
}

static int32_t chord_end(const outliner *o, int32_t first) {
    const point *border = o->border.items;
    int32_t end = first + 1, leftmost = end;
    for (int32_t i = end + 1;
         i < o->border.count && i - end <= LOOKAHEAD && i - first <= MOST_SKIPPED; i++) {
        if (orient(border[first], border[leftmost], border[i]) >= 0) {
            leftmost = i;
            end = chord_fits(o, first, i) ? i : end;
        }
    }
    return end;
}

/* The border and the chords both end with their first point. */
static void draw_chords(outliner *o) {
    o->chords.count = 0;
    for (int32_t i = 0; i < o->border.count; i = chord_end(o, i)) {
        PUSH(o->scratch, o->chords, vec_of(o->border.items[i]));
    }
}

/* Where the sides before and after a run of convex corners meet, if that is near enough. */
static bool find_apex(const outliner *o, const vec *first, const vec *last, vec *apex) {
    vec in = vec_minus(first[0], first[-1]), out = vec_minus(last[1], last[0]);
    if (vec_cross(in, vec_minus(first[1], first[0])) >= 0 ||
        vec_cross(vec_minus(last[0], last[-1]), out) >= 0 || vec_cross(in, out) >= 0 ||
        vec_dot(in, out) <= 0) {
        return false;
    }
    vec meeting =
        vec_step(*first, in, vec_cross(vec_minus(*last, *first), out) / vec_cross(in, out));
    if (distance_to_segment(meeting, *first, *last) > o->bulge) {
        return false;
    }
    *apex = meeting;
    return true;
}

static void merge_convex_corners(outliner *o) {
    const vec *end = &LAST(o->chords);
    o->corners.count = 0;
    PUSH(o->scratch, o->corners, o->chords.items[0]);
    for (const vec *first = o->chords.items + 1, *last = first; first < end; first = ++last) {
        vec apex = *first;
        while (last + 1 < end && find_apex(o, first, last + 1, &apex)) {
            last++;
        }
        PUSH(o->scratch, o->corners, apex);
    }
}

static void draw_to(outliner *o, vec from, vec direction, double distance) {
    vec to = vec_step(from, direction, distance);
    PUSH(o->scratch, o->curve, (vec){to.x * o->scale, to.y * o->scale});
}

/* Tangents around the disc, clockwise from the one with this normal. */
static void draw_arc(outliner *o, vec centre, vec normal, double angle) {
    int steps = (int)greater(ceil(angle / o->turn - 1e-9), 1);
    double half = angle / steps / 2;
    for (int i = 0; i < steps; i++) {
        double turned = (2 * i + 1) * half;
        vec ray = vec_step((vec){normal.x * cos(turned), normal.y * cos(turned)}, vec_left(normal),
                           -sin(turned));
        draw_to(o, centre, ray, o->radius / cos(half));
    }
}

/* Where a concave corner's sides are too short for a mitre, the curve goes by the corner itself,
 * which keeps the winding number from rising. */
static void draw_corner(outliner *o, vec before, vec at, vec after) {
    vec in = vec_heading(before, at), out = vec_heading(at, after);
    double sine = vec_cross(in, out), cosine = vec_dot(in, out);
    double shorter = lesser(vec_distance(before, at), vec_distance(at, after));
    if (sine <= 1e-12) {
        draw_arc(o, at, vec_left(in), atan2(fabs(sine), cosine));
    } else if (cosine > 0 && 2 * o->radius * sine <= shorter) {
        draw_to(o, at, vec_left(vec_step(in, out, 1)), o->radius / (1 + cosine));
    } else {
        draw_to(o, at, vec_left(in), o->radius);
        draw_to(o, at, in, 0);
        draw_to(o, at, vec_left(out), o->radius);
    }
}

static void draw_border(outliner *o) {
    draw_chords(o);
    merge_convex_corners(o);
    const vec *corners = o->corners.items;
    for (int32_t i = 0, count = o->corners.count; i < count; i++) {
        draw_corner(o, corners[(i + count - 1) % count], corners[i], corners[(i + 1) % count]);
    }
}

static void finish_loop(scope *s, outliner *o, segment_list *loops) {
    point_list ring = clip_to_lattice(o->scratch, o->curve, true);
    for (int32_t i = 0; ring.count > 1 && i < ring.count; i++) {
        PUSH(s, *loops, (segment){ring.items[i], ring.items[(i + 1) % ring.count], 1});
    }
    o->curve.count = 0;
}

static const delaunay *triangulate(const outliner *o, vec_list centres) {
    segment_list dots = {0};
    for (int32_t i = 0; i < centres.count; i++) {
        vec scaled = {centres.items[i].x / o->scale, centres.items[i].y / o->scale};
        if (greater(fabs(scaled.x), fabs(scaled.y)) <= CLIP_LIMIT) {
            PUSH(o->scratch, dots, (segment){point_nearest(scaled), point_nearest(scaled), 0});
        }
    }
    return dots.count > 0 ? overlay_build(o->scratch, &dots) : delaunay_new(o->scratch, 0);
}

/* Marks both halves of each edge that joins two points, and those points. */
static const bool *find_links(const outliner *o, const delaunay *d, bool *is_joined) {
    bool *is_link = NEW_ZEROED(o->scratch, bool, d->edges.count);
    for (int32_t edge = 0; edge < d->edges.count; edge += 2) {
        int32_t from = d->edges.items[edge].origin, to = d->edges.items[edge + 1].origin;
        if (from >= FRAME_VERTICES && to >= FRAME_VERTICES &&
            point_distance(d->vertices.items[from].at, d->vertices.items[to].at) <= o->link) {
            is_link[edge] = is_link[edge + 1] = is_joined[from] = is_joined[to] = true;
        }
    }
    return is_link;
}

/* A triangle of three links is solid. */
static bool is_on_border(const delaunay *d, const bool *is_link, int32_t edge) {
    return is_link[edge] &&
           !(is_link[delaunay_next(d, edge)] && is_link[delaunay_previous(d, edge)]);
}

static void follow_border(outliner *o, const delaunay *d, const bool *is_link, int32_t edge,
                          bool *seen) {
    o->border.count = 0;
    while (!seen[edge]) {
        seen[edge] = true;
        PUSH(o->scratch, o->border, delaunay_origin(d, edge));
        edge = delaunay_next(d, edge);
        while (!is_link[edge]) {
            edge = delaunay_next(d, edge ^ 1);
        }
    }
    PUSH(o->scratch, o->border, delaunay_origin(d, edge));
}

int32_t scan_add(scope *s, vec_list centres, double radius, circle_tolerance allowed,
                 segment_list *loops) {
    outliner o = outliner_for(scope_open(s), radius, allowed);
    const delaunay *d = triangulate(&o, centres);
    bool *is_joined = NEW_ZEROED(o.scratch, bool, d->vertices.count);
    bool *seen = NEW_ZEROED(o.scratch, bool, d->edges.count);
    const bool *is_link = find_links(&o, d, is_joined);
    int32_t count = 0;
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        if (!seen[edge] && is_on_border(d, is_link, edge)) {
            follow_border(&o, d, is_link, edge, seen);
            draw_border(&o);
            finish_loop(s, &o, loops);
            count++;
        }
    }
    for (int32_t i = FRAME_VERTICES; i < d->vertices.count; i++) {
        if (!is_joined[i]) {
            draw_arc(&o, vec_of(d->vertices.items[i].at), (vec){0, 1}, 2 * M_PI);
            finish_loop(s, &o, loops);
            count++;
        }
    }
    scope_close(o.scratch);
    return count;
}
