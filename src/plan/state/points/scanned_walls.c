#include "plan/state/points/scanned_walls.h"

#include "geometry/mesh/locate.h"
#include "map/shapes/mask.h"
#include "map/thin_wall.h"
#include "plan/core/request.h"
#include "plan/margins.h"
#include "plan/report/report.h"

/* A wall's image may stick out by this share of the robot's radius for the sensor's noise, and by
 * so many radii of a point or sides of a cell. What is further out may truly hold the cable. */
static const double NOISE_SHARE = 0.25, GRAINS = 3;

/* However coarse the grain, an image ends within the robot's radius. A point robot has this
 * instead, which is about 1/200 of the map's width. */
enum { FARTHEST_FOR_A_POINT = LATTICE_LIMIT / 128 };

/* At a corner the images of two walls add up. */
static const double AT_A_CORNER = 1.5;

/* In a concave corner a point is lifted off one wall after the other. */
enum { WALLS_AT_A_POINT = 3 };

typedef struct survey {
    const mesh *mapped, *sensed;
    bool *seen; /* for each sensed corner */
    double reach, depth;
} survey;

/* The largest radius of a scan's points or side of a grid's cells; negative if there are none. */
static double coarsest_grain(const tether_request *r) {
    double grain = -1;
    for (size_t i = 0; i < r->obstacle_count; i++) {
        const tether_shape *shape = &r->obstacles[i];
        if (shape->kind == TETHER_SHAPE_POINTS) {
            grain = greater(grain, shape->radius);
        } else if (shape->kind == TETHER_SHAPE_GRID && !mask_is_reused(shape)) {
            grain = greater(grain, mask_grid(shape)->info.resolution);
        }
    }
    return grain;
}

/* A corner of something that goes on beyond the reach is no part of a wall's image. */
static void measure_corner(survey *v, int32_t index) {
    point at = v->sensed->corners[index].at;
    vec wall;
    if (!v->seen[index] && mesh_locate(v->mapped, at, NONE).triangle != NONE &&
        mesh_nearest_wall_point(v->mapped, vec_of(at), v->reach, &wall) != NONE) {
        point beyond = point_nearest(vec_step(wall, vec_heading(wall, vec_of(at)), v->reach));
        if (mesh_locate(v->sensed, beyond, NONE).triangle != NONE) {
            v->depth = greater(v->depth, vec_distance(vec_of(at), wall));
        }
    }
    v->seen[index] = true;
}

static void measure_wall(void *context, int32_t wall) {
    survey *v = context;
    measure_corner(v, wall);
    measure_corner(v, v->sensed->corners[wall].next);
}

static void measure_along(survey *v, const frame *f, tether_line line) {
    for (size_t i = 0; i < line.count; i++) {
        probe near = {vec_of(frame_to_lattice(f, line.points[i > 0 ? i - 1 : 0])),
                      vec_of(frame_to_lattice(f, line.points[i])), v->reach};
        box_tree_visit(&v->sensed->walls, &near, measure_wall, v);
    }
}

static vec wall_normal(const mesh *m, int32_t wall) {
    return vec_left(vec_heading(vec_of(m->corners[wall].at), vec_of(mesh_wall_end(m, wall))));
}

/* For a point on a wall. At a corner it halves the angle. */
static vec away_from_wall(const mesh *m, int32_t wall, vec at) {
    const corner *c = &m->corners[wall];
    int32_t other = vec_distance(at, vec_of(c->at)) <= GRAZE                    ? c->previous
                    : vec_distance(at, vec_of(mesh_wall_end(m, wall))) <= GRAZE ? c->next
                                                                                : wall;
    return vec_heading((vec){0, 0}, vec_step(wall_normal(m, wall), wall_normal(m, other), 1));
}

/* A point inside a wall stays, since its side is for the repair to find. So does one that would
 * meet another wall, or end in an obstacle. */
static tether_point lift_off(const tether_map *map, tether_point given, double clearance) {
    const mesh *m = map->base->mesh;
    tether_point lifted = given;
    for (int round = 0; round < WALLS_AT_A_POINT; round++) {
        point at = frame_to_lattice(&map->frame, lifted);
        vec foot;
        int32_t wall = mesh_nearest_wall_point(m, vec_of(at), clearance - GRAZE, &foot);
        double distance = wall == NONE ? 0 : vec_distance(vec_of(at), foot);
        if (wall == NONE ||
            (distance > THIN_WALL_HALF_WIDTH / 2.0 && mesh_locate(m, at, NONE).triangle == NONE)) {
            break;
        }
        vec away = distance > GRAZE ? vec_heading(foot, vec_of(at)) : away_from_wall(m, wall, foot);
        vec to = vec_step(foot, away, clearance);
        if (mesh_first_contact(m, vec_step(foot, away, GRAZE), to, 1) < INFINITY) {
            break;
        }
        lifted = frame_to_world(&map->frame, vec_of(point_nearest(to)));
    }
    place end = mesh_locate(map->mesh, frame_to_lattice(&map->frame, lifted), NONE);
    return end.triangle == NONE ? given : lifted;
}

/* The robot's own position stays. */
static void lift_cable(planner *p, tether_pose *pose, double clearance) {
    tether_line *line = &pose->tether;
    tether_point *points = scope_copy(p->scope, line->points, line->count, sizeof *points);
    for (size_t i = 0; i + 1 < line->count; i++) {
        points[i] = lift_off(p->map, points[i], clearance);
    }
    line->points = points;
}

static void lift_anchor(planner *p, double clearance) {
    tether_point given = p->request.anchor, lifted = lift_off(p->map, given, clearance);
    double distance = hypot(lifted.x - given.x, lifted.y - given.y);
    if (distance > 0) {
        p->request.anchor = lifted;
        report_warn(p, "snapped",
                    "anchor was in the scan of its wall, and moved by %.6g to [%.12g, %.12g].",
                    distance, lifted.x, lifted.y);
    }
}

double scanned_walls_clear(planner *p) {
    tether_request *r = &p->request;
    const tether_map *map = p->map;
    double grain = coarsest_grain(r);
    if (grain < 0 || !map->base) {
        return 0;
    }
    double reach = NOISE_SHARE * p->space->radius + GRAINS * grain * map->frame.scale;
    double farthest = p->space->radius > 0 ? p->space->radius : FARTHEST_FOR_A_POINT;
    survey v = {map->base->mesh, map->around_obstacles,
                NEW_ZEROED(p->scope, bool, map->around_obstacles->corner_count),
                lesser(reach, lesser(farthest, LATTICE_LIMIT)), 0};
    measure_along(&v, &map->frame, (tether_line){&r->anchor, 1});
    if (v.depth > GRAZE) {
        lift_anchor(p, v.depth + 2 * GRAZE);
    }
    bool has_target =
        r->task == TETHER_TASK_TR || (request_has_finish(r) && r->finish == TETHER_FINISH_TARGET);
    tether_pose *const poses[] = {&r->start, &r->target};
    for (int i = 0; i < 1 + has_target; i++) {
        if (poses[i]->kind == TETHER_POSE_TETHER) {
            measure_along(&v, &map->frame, poses[i]->tether);
            if (v.depth > GRAZE) {
                lift_cable(p, poses[i], AT_A_CORNER * v.depth);
            }
        }
    }
    scope_free(p->scope, v.seen);
    return AT_A_CORNER * v.depth;
}
