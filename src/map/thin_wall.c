/* Strokes a line with square caps and mitre joins, as a drawing program does. */
#include "map/thin_wall.h"

/* A mitre of up to a right angle reaches one half width along each segment. On a segment this
 * long two of them stay well apart, so each segment's part of the stroke is convex. */
static const double SHORTEST_MITRED = 4 * THIN_WALL_HALF_WIDTH;

static bool can_mitre(point before, point at, point after) {
    return point_dot(point_minus(at, before), point_minus(after, at)) >= 0 &&
           lesser(point_distance(before, at), point_distance(at, after)) >= SHORTEST_MITRED;
}

/* The stroke's corner at point i; `side` is 1 for the left and -1 for the right. */
static point stroke_corner(const point *line, int32_t count, int32_t i, int side) {
    vec at = vec_of(line[i]);
    vec in = vec_heading(vec_of(line[i > 0 ? i - 1 : 0]), vec_of(line[i > 0 ? i : 1]));
    vec out = i + 1 < count ? vec_heading(at, vec_of(line[i + 1])) : in;
    if (i == 0 || i + 1 == count) {
        at = vec_step(at, in, i == 0 ? -THIN_WALL_HALF_WIDTH : THIN_WALL_HALF_WIDTH);
    }
    vec bisector = vec_left(vec_step(in, out, 1));
    return point_nearest(
        vec_step(at, bisector, side * THIN_WALL_HALF_WIDTH / (1 + vec_dot(in, out))));
}

/* Out along the left side, and back along the right. */
static void stroke(scope *s, const point *line, int32_t count, segment_list *loops) {
    point from = stroke_corner(line, count, 0, -1);
    for (int32_t i = 0; i < 2 * count; i++) {
        point to = i < count ? stroke_corner(line, count, i, 1)
                             : stroke_corner(line, count, 2 * count - 1 - i, -1);
        PUSH(s, *loops, (segment){from, to, 1});
        from = to;
    }
}

void thin_wall_add(scope *s, const point *line, int32_t count, segment_list *loops) {
    for (int32_t first = 0, i = 1; i < count; i++) {
        if (i + 1 == count || !can_mitre(line[i - 1], line[i], line[i + 1])) {
            stroke(s, line + first, i + 1 - first, loops);
            first = i;
        }
    }
}

bool thin_wall_add_bare_edges(scope *s, const delaunay *d, const bool *open, segment_list *loops) {
    int32_t before = loops->count;
    for (int32_t edge = 0; edge < d->edges.count; edge += 2) {
        if (d->edges.items[edge].fixed && open[edge] && open[edge ^ 1]) {
            const point ends[2] = {delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1)};
            stroke(s, ends, 2, loops);
        }
    }
    return loops->count > before;
}

/* A thin wall's corners may flatten another solid, hence the loop. It ends, because each round
 * covers more of the given loops with walls that cannot be flattened. */
overlay_region thin_wall_keeping_region(scope *s, segment_list *loops, int32_t times) {
    for (;;) {
        scope *round = scope_open(s);
        delaunay *d = overlay_build_crossing(round, loops);
        bool *inside = overlay_wound_at_least(round, d, times);
        if (!thin_wall_add_bare_edges(s, d, inside, loops)) {
            return (overlay_region){d, inside};
        }
        scope_close(round);
    }
}
