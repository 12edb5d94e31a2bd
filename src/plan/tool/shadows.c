#include "plan/tool/shadows.h"

#include "base/sort.h"

/* A source that is less than this from a wall stands on it. Rays end as far inside an obstacle, so
 * that rounding leaves them there; the thinnest has 8 units. */
static const double ON_WALL = 2;

/* How far a point lies on the solid side of a wall's line. */
static double depth_behind(const vec ends[2], vec p) {
    return vec_cross(vec_minus(p, ends[0]), vec_heading(ends[0], ends[1]));
}

/* Keeps the part of a segment on the left of the line from a to b. False if none is left. */
static bool keep_left(vec part[2], vec a, vec b) {
    vec along = vec_minus(b, a);
    double sides[2] = {vec_cross(along, vec_minus(part[0], a)),
                       vec_cross(along, vec_minus(part[1], a))};
    if ((sides[0] < 0) != (sides[1] < 0)) {
        part[sides[1] < 0] = vec_between(part[0], part[1], sides[0] / (sides[0] - sides[1]));
    }
    return sides[0] >= 0 || sides[1] >= 0;
}

static bool is_fan(const beam *b) {
    return b->base[0].x == b->base[1].x && b->base[0].y == b->base[1].y;
}

/* Where along the rim the ray through p ends. */
static double share_of(const beam *b, vec p) {
    vec ray = is_fan(b) ? vec_minus(p, b->base[0]) : vec_minus(b->rim[0], b->base[0]);
    double across = vec_cross(ray, vec_minus(b->rim[1], b->rim[0]));
    return across > 0 ? clamp(vec_cross(ray, vec_minus(p, b->rim[0])) / across, 0, 1) : 0;
}

/* Walls that face away count too, for the rays that enter an obstacle at the source's own corner.
 */
static void consider(shadow_caster *c, point from, point to) {
    const beam *b = &c->beam;
    blocker found = {{vec_of(from), vec_of(to)}, 0, 0};
    vec part[2] = {found.ends[0], found.ends[1]};
    if (!keep_left(part, b->base[0], b->rim[0]) || !keep_left(part, b->rim[1], b->base[1]) ||
        !keep_left(part, b->rim[0], b->rim[1])) {
        return;
    }
    vec ray = vec_heading(b->base[0], b->rim[0]);
    double nearest =
        vec_cross(vec_minus(found.ends[1], found.ends[0]), ray) > 0 ? ON_WALL : -ON_WALL;
    if (is_fan(b) ? fabs(depth_behind(found.ends, b->base[0])) > ON_WALL
                  : keep_left(part, vec_step(b->base[1], ray, nearest),
                              vec_step(b->base[0], ray, nearest))) {
        double shares[2] = {share_of(b, part[0]), share_of(b, part[1])};
        found.from = lesser(shares[0], shares[1]);
        found.to = greater(shares[0], shares[1]);
        if (found.from < found.to) {
            PUSH(c->scope, c->events, (heap_entry){found.from, c->blockers.count});
            PUSH(c->scope, c->events, (heap_entry){found.to, NONE});
            PUSH(c->scope, c->blockers, found);
        }
    }
}

static void consider_wall(void *context, int32_t wall) {
    shadow_caster *c = context;
    consider(c, c->walls->corners[wall].at, mesh_wall_end(c->walls, wall));
}

/* Only where a ray enters the area, and not right at its source. */
static void consider_border(void *context, int32_t wall) {
    shadow_caster *c = context;
    point from = mesh_wall_end(c->swept, wall), to = c->swept->corners[wall].at;
    vec ends[2] = {vec_of(from), vec_of(to)};
    if (greater(depth_behind(ends, c->beam.base[0]), depth_behind(ends, c->beam.base[1])) <
        -ON_WALL) {
        consider(c, from, to);
    }
}

/* The share of a ray's length at which it ends. */
static double ray_length(const shadow_caster *c, int32_t index, double share) {
    if (index == NONE) {
        return 1;
    }
    const beam *b = &c->beam;
    const vec *ends = c->blockers.items[index].ends;
    double near = depth_behind(ends, vec_between(b->base[0], b->base[1], share));
    double far = depth_behind(ends, vec_between(b->rim[0], b->rim[1], share));
    return near != far ? clamp((near - ON_WALL) / (near - far), 0, 1) : 1;
}

static void add_ray_end(shadow_caster *c, int32_t index, double share) {
    const beam *b = &c->beam;
    PUSH(c->scope, c->outline,
         vec_between(vec_between(b->base[0], b->base[1], share),
                     vec_between(b->rim[0], b->rim[1], share), ray_length(c, index, share)));
}

/* Walls do not cross, so one is the nearest all the way between two events. */
static int32_t nearest_blocker(shadow_caster *c, double share) {
    int32_t nearest = NONE, kept = 0;
    double least = 1;
    for (int32_t i = 0; i < c->active.count; i++) {
        int32_t index = c->active.items[i];
        if (c->blockers.items[index].to > share) {
            double length = ray_length(c, index, share);
            nearest = length < least ? index : nearest;
            least = lesser(least, length);
            c->active.items[kept++] = index;
        }
    }
    c->active.count = kept;
    return nearest;
}

void shadows_add_beam(shadow_caster *c, beam b) {
    c->beam = b;
    c->blockers.count = c->events.count = c->active.count = 0;
    if (c->walls) {
        double width = vec_distance(b.rim[0], b.rim[1]), length = vec_distance(b.base[0], b.rim[0]);
        probe along = {vec_between(b.base[0], b.base[1], 0.5), vec_between(b.rim[0], b.rim[1], 0.5),
                       width / 2 + ON_WALL};
        probe across = {vec_between(b.base[0], b.rim[0], 0.5),
                        vec_between(b.base[1], b.rim[1], 0.5), length / 2 + ON_WALL};
        box_tree_visit(&c->walls->walls, width < length ? &along : &across, consider_wall, c);
        if (c->swept) {
            box_tree_visit(&c->swept->walls, width < length ? &along : &across, consider_border, c);
        }
        sort_entries(c->events.items, c->events.count);
    }
    int32_t shown = NONE;
    bool has_begun = false;
    double share = 0;
    for (int32_t i = 0; i <= c->events.count; i++) {
        heap_entry event = i < c->events.count ? c->events.items[i] : (heap_entry){1, NONE};
        if (event.key > share) {
            int32_t nearest = nearest_blocker(c, (share + event.key) / 2);
            if (has_begun && nearest != shown) {
                add_ray_end(c, shown, share);
            }
            if (!has_begun || nearest != shown) {
                add_ray_end(c, nearest, share);
            }
            has_begun = true;
            shown = nearest;
            share = event.key;
        }
        if (event.item != NONE) {
            PUSH(c->scope, c->active, event.item);
        }
    }
    add_ray_end(c, shown, 1);
}

typedef struct sight {
    const mesh *walls;
    probe line;
} sight;

static void block_sight(void *context, int32_t wall) {
    sight *s = context;
    vec ends[2] = {vec_of(s->walls->corners[wall].at), vec_of(mesh_wall_end(s->walls, wall))};
    vec ray = vec_minus(s->line.to, s->line.from);
    if (vec_cross(ray, vec_minus(ends[0], s->line.from)) >= 0 &&
        vec_cross(ray, vec_minus(ends[1], s->line.from)) <= 0 &&
        depth_behind(ends, s->line.from) > ON_WALL && depth_behind(ends, s->line.to) < -ON_WALL) {
        s->line.radius = -1;
    }
}

bool is_in_shadow(const mesh *walls, vec from, vec to) {
    sight s = {walls, {from, to, 0}};
    box_tree_visit(&walls->walls, &s.line, block_sight, &s);
    return s.line.radius < 0;
}
