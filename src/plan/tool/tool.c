#include "plan/tool/tool.h"

#include "plan/tool/shadows.h"

/* The arcs of a grown map have the robot's radius, give or take this. A tool as wide as the robot
 * gets a mitre on them, and the loop that it may then tie is no larger than this. */
enum { MITRE_SLACK = 64 };

typedef struct sweeper {
    const tool *tool;
    shadow_caster shadows; /* its `outline` is the loop */
} sweeper;

static vec outward(vec heading) {
    return (vec){heading.y, -heading.x};
}

static void add_beam(sweeper *w, vec from, vec to, vec from_ray, vec to_ray) {
    double r = w->tool->radius;
    shadows_add_beam(&w->shadows,
                     (beam){{from, to}, {vec_step(from, from_ray, r), vec_step(to, to_ray, r)}});
}

/* The corners of the tool's polygon face the same ways at every bend. */
static void add_fan(sweeper *w, vec at, vec from_ray, vec to_ray, double turn) {
    double step = 2 * M_PI / w->tool->corners, first = atan2(from_ray.y, from_ray.x);
    for (int i = (int)floor(first / step + 1.01); i * step < first + turn - step / 100; i++) {
        vec ray = {cos(i * step), sin(i * step)};
        add_beam(w, at, at, from_ray, ray);
        from_ray = ray;
    }
    add_beam(w, at, at, from_ray, to_ray);
}

/* On the inner side of a bend, the strips overlap. They are joined where they meet if both are long
 * enough, and otherwise through the bend. */
static void add_bend(sweeper *w, point before, point corner_at, point after, double slack) {
    vec at = vec_of(corner_at), in = vec_heading(vec_of(before), at),
        out = vec_heading(at, vec_of(after));
    int64_t side = orient(before, corner_at, after);
    double sine = fabs(vec_cross(in, out)), cosine = vec_dot(in, out), r = w->tool->radius;
    if (side > 0 || (side == 0 && cosine < 0)) {
        /* Where it turns right round, it is likely to have come for the view. */
        double look_round = side == 0 && slack == 0 && w->tool->walls ? 2 * M_PI : 0;
        add_fan(w, at, outward(in), outward(out), atan2(sine, cosine) + look_round);
        return;
    }
    vec_list *outline = &w->shadows.outline;
    double shorter = lesser(point_distance(before, corner_at), point_distance(corner_at, after));
    if (!w->tool->walls && cosine > 0 && (r - slack) * sine <= (1 + cosine) * shorter / 2) {
        PUSH(w->shadows.scope, *outline,
             vec_step(at, outward(vec_step(in, out, 1)), r / (1 + cosine)));
        return;
    }
    if (!w->tool->walls) {
        PUSH(w->shadows.scope, *outline, vec_step(at, outward(in), r));
    }
    PUSH(w->shadows.scope, *outline, at);
    if (!w->tool->walls) {
        PUSH(w->shadows.scope, *outline, vec_step(at, outward(out), r));
    }
}

static void sweep(scope *s, const tool *t, point_list ring, const mesh *inside, int32_t weight,
                  segment_list *loops) {
    scope *scratch = scope_open(s);
    sweeper w = {t, {.scope = scratch, .walls = t->walls, .swept = inside}};
    double slack = inside ? MITRE_SLACK : 0;
    for (int32_t i = 0; i < ring.count && ring.count > 1; i++) {
        point at = ring.items[i], next = ring.items[(i + 1) % ring.count];
        add_bend(&w, ring.items[(i + ring.count - 1) % ring.count], at, next, slack);
        if (t->walls) {
            vec ray = outward(vec_heading(vec_of(at), vec_of(next)));
            add_beam(&w, vec_of(at), vec_of(next), ray, ray);
        }
    }
    if (ring.count == 1) {
        add_fan(&w, vec_of(ring.items[0]), (vec){1, 0}, (vec){1, 0}, 2 * M_PI);
    }
    point_list loop = clip_to_lattice(scratch, w.shadows.outline, true);
    for (int32_t i = 0; i < loop.count; i++) {
        point a = loop.items[i], b = loop.items[(i + 1) % loop.count];
        PUSH(s, *loops, weight > 0 ? (segment){a, b, weight} : (segment){b, a, -weight});
    }
    scope_close(scratch);
}

void tool_sweep_ring(scope *s, const tool *t, const mesh *polygon, point_list ring,
                     segment_list *loops) {
    sweep(s, t, ring, polygon, 1, loops);
}

void tool_sweep_line(scope *s, const tool *t, const point *line, int32_t count, int32_t weight,
                     segment_list *loops) {
    point_list there_and_back = {0};
    for (int32_t i = 0; i < count || i < 2 * count - 2; i++) {
        PUSH(s, there_and_back, line[i < count ? i : 2 * count - 2 - i]);
    }
    sweep(s, t, there_and_back, NULL, weight, loops);
    scope_free(s, there_and_back.items);
}

bool tool_sees(const tool *t, vec from, vec to) {
    return !t->walls || !is_in_shadow(t->walls, from, to);
}
