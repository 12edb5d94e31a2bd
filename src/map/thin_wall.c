#include "map/thin_wall.h"

/* A mitre of up to a right angle reaches one half width along each segment. On a segment this
 * long two of them stay well apart, so each segment's part of the stroke is convex. */
static const double SHORTEST_JOINED = 4 * THIN_WALL_HALF_WIDTH;

/* The cosine of a turn from which on a bevel is 2 units long, so that rounding cannot reverse it.
 */
static const double BEVELLED_TURN = -0.37;

static bool can_join(point before, point at, point after) {
    double in = point_distance(before, at), out = point_distance(at, after);
    double turn = (double)point_dot(point_minus(at, before), point_minus(after, at));
    return (turn >= 0 || turn <= BEVELLED_TURN * in * out) && lesser(in, out) >= SHORTEST_JOINED;
}

typedef struct pen {
    scope *scope;
    segment_list *loops;
    point at;
} pen;

static void draw_to(pen *p, vec to) {
    point rounded = point_nearest(to);
    if (!point_equal(p->at, rounded)) {
        PUSH(p->scope, *p->loops, (segment){p->at, rounded, 1});
    }
    p->at = rounded;
}

/* A corner of the square around `at` whose sides run along `heading`: the left one ahead or behind.
 */
static vec beside(point at, vec heading, int ahead) {
    return vec_step(vec_step(vec_of(at), heading, ahead * THIN_WALL_HALF_WIDTH), vec_left(heading),
                    THIN_WALL_HALF_WIDTH);
}

/* The inside of a bevel goes by the line's point, which keeps the winding number from rising. */
static void draw_left_of_join(pen *p, point before, point at, point after) {
    vec in = vec_heading(vec_of(before), vec_of(at)), out = vec_heading(vec_of(at), vec_of(after));
    if (point_dot(point_minus(at, before), point_minus(after, at)) >= 0) {
        draw_to(p, vec_step(vec_of(at), vec_left(vec_step(in, out, 1)),
                            THIN_WALL_HALF_WIDTH / (1 + vec_dot(in, out))));
    } else if (orient(before, at, after) <= 0) {
        draw_to(p, beside(at, in, 1));
        draw_to(p, beside(at, out, -1));
    } else {
        draw_to(p, beside(at, in, 0));
        draw_to(p, vec_of(at));
        draw_to(p, beside(at, out, 0));
    }
}

/* Out along one side, and back along the other. */
static void stroke(scope *s, const point *line, int32_t count, segment_list *loops) {
    const point *last = line + count - 1;
    vec out = vec_heading(vec_of(line[0]), vec_of(line[1]));
    vec back = vec_heading(vec_of(last[0]), vec_of(last[-1]));
    vec home = vec_step((vec){0, 0}, out, -1), away = vec_step((vec){0, 0}, back, -1);
    pen p = {s, loops, point_nearest(beside(line[0], home, 1))};
    draw_to(&p, beside(line[0], out, -1));
    for (const point *at = line + 1; at < last; at++) {
        draw_left_of_join(&p, at[-1], at[0], at[1]);
    }
    draw_to(&p, beside(*last, away, 1));
    draw_to(&p, beside(*last, back, -1));
    for (const point *at = last - 1; at > line; at--) {
        draw_left_of_join(&p, at[1], at[0], at[-1]);
    }
    draw_to(&p, beside(line[0], home, 1));
}

void thin_wall_add(scope *s, const point *line, int32_t count, segment_list *loops) {
    for (int32_t first = 0, i = 1; i < count; i++) {
        if (i + 1 == count || !can_join(line[i - 1], line[i], line[i + 1])) {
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
