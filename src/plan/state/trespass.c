#include "plan/state/trespass.h"

#include "base/sort.h"
#include "geometry/mesh/locate.h"
#include "plan/state/slide.h"

typedef struct shadow_query {
    scope *scope;
    const mesh *mesh;
    probe step;
    ARRAY(heap_entry) ends; /* of the shadows: 1 where one begins, -1 where it ends */
} shadow_query;

bool trespass_at(const planner *p, point at) {
    const mesh *zones = p->zones->map->around_obstacles;
    double clear = p->space->radius - GRAZE;
    vec nearest;
    if (mesh_locate(zones, at, NONE).triangle == NONE) {
        return clear > 0 || mesh_nearest_wall_point(zones, vec_of(at), GRAZE, &nearest) == NONE;
    }
    return clear > 0 && mesh_nearest_wall_point(zones, vec_of(at), clear, &nearest) != NONE;
}

static void add_shadow(void *context, int32_t wall) {
    shadow_query *q = context;
    interval shadow = wall_shadow(q->mesh, wall, q->step.from,
                                  vec_heading(q->step.from, q->step.to), q->step.radius);
    if (shadow.from < shadow.to && shadow.to > 0) {
        PUSH(q->scope, q->ends, (heap_entry){shadow.from, 1});
        PUSH(q->scope, q->ends, (heap_entry){shadow.to, -1});
    }
}

/* The robot gets out where the last wall of a zone is a radius behind it, or not before `to`. */
static point way_out(planner *p, point from, point to) {
    shadow_query q = {
        p->scope, p->zones->map->around_obstacles,
        .step = {vec_of(from), vec_of(to), greater(p->space->radius - GRAZE / 2.0, 1)}};
    box_tree_visit(&q.mesh->walls, &q.step, add_shadow, &q);
    sort_entries(q.ends.items, q.ends.count);
    point out = to;
    for (int32_t i = 0; i < q.ends.count && point_equal(out, to); i++) {
        heap_entry end = q.ends.items[i];
        if (end.item < 0 && end.key < point_distance(from, to)) {
            point at =
                point_nearest(vec_step(q.step.from, vec_heading(q.step.from, q.step.to), end.key));
            bool is_out = !trespass_at(p, at) && mesh_locate(q.mesh, at, NONE).triangle != NONE;
            out = is_out ? at : to;
        }
    }
    scope_free(p->scope, q.ends.items);
    return out;
}

static double contact_from(planner *p, place source, point to, place *last) {
    scope *scratch = scope_open(p->scope);
    cover around;
    cover_open(&around, scratch, p->zones->map->around_obstacles, source);
    vec stop = vec_of(to);
    lift end = slide_move(&around, cover_origin(&around), to, GRAZE, &stop);
    *last = end.node == NONE ? *last : cover_place(&around, end);
    scope_close(scratch);
    return end.node == NONE ? vec_distance(vec_of(source.at), stop) : INFINITY;
}

/* A point robot may touch a zone, so its step is followed like one among walls. If it begins where
 * zones touch, it may be on any side of them. */
static double point_contact(planner *p, place *last, point from, point to) {
    const mesh *zones = p->zones->map->around_obstacles;
    if (last->triangle != NONE) {
        return contact_from(p, *last, to, last);
    }
    place source = mesh_locate(zones, from, NONE);
    if (source.triangle == NONE && !mesh_nearest_wall(zones, from, 2 * GRAZE, &source)) {
        return 0;
    }
    double contact = contact_from(p, source, to, last);
    index_list corners = mesh_corners_at(p->scope, zones, source);
    for (int32_t i = 0; i < corners.count && contact < INFINITY; i++) {
        contact =
            greater(contact, contact_from(p, mesh_corner_place(zones, corners.items[i]), to, last));
    }
    return contact;
}

double trespass_along(planner *p, trespasser *robot, point from, point to) {
    point out = robot->is_leaving ? way_out(p, from, to) : from;
    robot->is_leaving = robot->is_leaving && trespass_at(p, out);
    if (point_equal(out, to)) {
        return INFINITY;
    }
    double clear = p->space->radius - GRAZE;
    return point_distance(from, out) + (clear > 0
                                            ? mesh_first_contact(p->zones->map->around_obstacles,
                                                                 vec_of(out), vec_of(to), clear)
                                            : point_contact(p, &robot->last, out, to));
}
