#include "plan/state/points/finer_tolerance.h"

#include "geometry/mesh/locate.h"
#include "plan/prepare/prepare.h"

/* A disc crosses no edge that is shorter than its diameter, since both ends are on walls. This
 * rules out most doors without preparing the map again. */
static bool *behind_wide_edges(planner *p) {
    const mesh *m = p->map->mesh;
    bool *reached = NEW_ZEROED(p->scope, bool, m->triangle_count);
    index_list stack = {0};
    PUSH(p->scope, stack, cover_triangle(p->configs.cables, p->configs.root_cable.node));
    reached[stack.items[0]] = true;
    while (stack.count > 0) {
        int32_t triangle = stack.items[--stack.count];
        for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            int32_t twin = mesh_twin(m, edge);
            if (twin != NONE && !reached[twin / 3] &&
                point_distance(mesh_origin(m, edge), mesh_destination(m, edge)) >
                    2 * p->space->radius) {
                reached[twin / 3] = true;
                PUSH(p->scope, stack, twin / 3);
            }
        }
    }
    return reached;
}

/* Another polygon around the same arc may just cover a point that was on the first. */
static int32_t component_near(const space *s, point at) {
    place found = mesh_locate(s->mesh, at, NONE);
    bool is_near =
        found.triangle != NONE || mesh_nearest_wall(s->mesh, at, s->thickness - s->radius, &found);
    return is_near ? s->mesh->components[found.triangle] : NONE;
}

double tolerance_that_connects(planner *p, tolerance_trials *d, point at) {
    if (!config_cover_is_disc(&p->configs)) {
        return 0;
    }
    d->behind_wide_edges = d->behind_wide_edges ? d->behind_wide_edges : behind_wide_edges(p);
    if (!d->behind_wide_edges[mesh_locate(p->map->mesh, at, NONE).triangle]) {
        return 0;
    }
    double tolerance = tolerance_before_trials(p);
    for (int i = 0; i < FINER_TOLERANCES; i++) {
        bool was_cached = false;
        tolerance /= 10;
        d->finer[i] = d->finer[i] ? d->finer[i] : planner_space(p, tolerance, &was_cached);
        int32_t component = component_near(d->finer[i], at);
        if (component != NONE && component == component_near(d->finer[i], p->home.at)) {
            return tolerance;
        }
    }
    return 0;
}

const char *describe_finer_tolerance(const planner *p, double tolerance) {
    return scope_format(p->scope,
                        "lies behind a gap that the robot fits, but only just. Lower tolerance "
                        "from %.6g to %.6g",
                        p->request.tolerance, tolerance);
}
