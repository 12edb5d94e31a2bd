#include "map/shapes/circle.h"

#include "map/growing/offset.h"
#include "map/growing/offset_curve.h"
#include "map/shapes/clip.h"
#include "map/shapes/ring.h"
#include "map/thin_wall.h"

/* Rounding a corner, tracing an outline and snap rounding each move a side by at most the root of
 * 1/2 units. */
static const double MARGIN = 2.25;

/* Whatever the tolerance: under 1 / 8,000 of the map's width. */
enum { MOST_EXCESS = 1 << 15 };

/* So many circles start with fewer sides, 3.6% out. A disc's default tolerance lets an arc turn by
 * 35 degrees at a vertex, so fewer still would not make the grown obstacle simpler. */
enum { MANY_CIRCLES = 1000, FEWER_SIDES = 12 };

/* Rounding keeps a polygon with such sides simple. Halving them would gain only a few units. */
enum { SHORTEST_SIDE = 64 };

/* The grown polygon lies around the grown circle as the polygon does around the circle. The margins
 * are those of offset_shape_for(). */
bool circle_excess_is_within(circle_excess excess, circle_tolerance allowed) {
    double grown = excess.distance + excess.share * (allowed.robot_radius + OFFSET_MARGIN);
    return allowed.tolerance <= 0 ||
           grown <= greater(allowed.tolerance - OFFSET_MARGIN - 8 - 2 * MARGIN, OVERLAP);
}

/* A corner points along the world's x axis, however the map's grid is turned. */
circle_plotter circle_plotter_for(const frame *f, size_t circle_count, circle_tolerance allowed) {
    circle_plotter plotter = {.allowed = allowed,
                              .sides = circle_count > MANY_CIRCLES ? FEWER_SIDES : CIRCLE_CORNERS};
    for (int i = 0; i < plotter.sides && circle_count > 0; i++) {
        double angle = -M_PI * (2 * i + 1) / plotter.sides;
        vec ray = {cos(angle), sin(angle)};
        plotter.normals[i] = (vec){vec_dot(f->x_axis, ray), vec_cross(f->x_axis, ray)};
    }
    return plotter;
}

static int count_doublings(circle_plotter *plotter, double radius) {
    for (int doublings = 0;; doublings++) {
        double half_turn = ldexp(M_PI / plotter->sides, -doublings);
        if (radius * half_turn < SHORTEST_SIDE) {
            return doublings;
        }
        double share = tan(half_turn) * tan(half_turn / 2); /* the secant less 1 */
        circle_excess excess = {radius * share, share};
        if (excess.distance <= MOST_EXCESS && circle_excess_is_within(excess, plotter->allowed)) {
            plotter->excess = (circle_excess){greater(plotter->excess.distance, excess.distance),
                                              greater(plotter->excess.share, share)};
            return doublings;
        }
    }
}

typedef struct polygon {
    scope *scope;
    vec centre;
    double radius;
    vec_list corners;
} polygon;

static bool misses_lattice(vec a, vec b, vec c) {
    return lesser(a.x, lesser(b.x, c.x)) > LATTICE_LIMIT ||
           lesser(a.y, lesser(b.y, c.y)) > LATTICE_LIMIT ||
           greater(a.x, greater(b.x, c.x)) < -LATTICE_LIMIT ||
           greater(a.y, greater(b.y, c.y)) < -LATTICE_LIMIT;
}

/* Between the sides with these normals. Corners far from the map stay uncut, so that a huge circle
 * needs few. */
static void add_corners(polygon *p, vec first, vec last, int doublings) {
    vec sum = vec_step(first, last, 1);
    vec tip = vec_step(p->centre, sum, p->radius / (1 + vec_dot(first, last)));
    if (doublings == 0 || misses_lattice(vec_step(p->centre, first, p->radius), tip,
                                         vec_step(p->centre, last, p->radius))) {
        PUSH(p->scope, p->corners, tip);
        return;
    }
    vec middle = vec_heading((vec){0, 0}, sum);
    add_corners(p, first, middle, doublings - 1);
    add_corners(p, middle, last, doublings - 1);
}

/* A point is a square as wide as a thin wall. */
static void add_square(polygon *p) {
    vec diagonal = {THIN_WALL_HALF_WIDTH, THIN_WALL_HALF_WIDTH};
    for (int i = 0; i < 4; i++, diagonal = vec_left(diagonal)) {
        PUSH(p->scope, p->corners, vec_step(p->centre, diagonal, 1));
    }
}

void circle_add(scope *s, circle_plotter *plotter, vec centre, double radius, segment_list *loops) {
    polygon p = {scope_open(s), centre, radius + MARGIN, {0}};
    if (p.radius <= THIN_WALL_HALF_WIDTH) {
        add_square(&p);
    } else {
        int doublings = count_doublings(plotter, p.radius);
        for (int i = 0; i < plotter->sides; i++) {
            add_corners(&p, plotter->normals[(i + plotter->sides - 1) % plotter->sides],
                        plotter->normals[i], doublings);
        }
    }
    point_list ring = clip_to_lattice(p.scope, p.corners, true);
    bool is_simple = 2 * M_PI * p.radius / plotter->sides >= SHORTEST_SIDE &&
                     greater(fabs(centre.x), fabs(centre.y)) + 2 * p.radius < CLIP_LIMIT;
    if (is_simple) {
        ring_add_edges(s, ring, false, loops);
    } else {
        ring_add_obstacle(s, ring, loops);
    }
    scope_close(p.scope);
}
