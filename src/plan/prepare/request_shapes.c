#include "plan/prepare/request_shapes.h"

#include "map/shapes/shapes.h"
#include "plan/report/report.h"

/* With their crossings and arcs, indices still fit in 31 bits. */
enum { MAX_OBSTACLE_VERTICES = 1 << 20 };

segment_list request_shapes(planner *p, const char *name, const tether_shape *shapes, size_t count,
                            circle_tolerance allowed, segment_list *masks) {
    size_t vertices = shapes_vertex_count(shapes, count);
    if (vertices > MAX_OBSTACLE_VERTICES) {
        scope_fail(p->scope, TETHER_TOO_LARGE, scope_format(p->scope, "/%s", name),
                   "The shapes in %s have %zu vertices, but the planner's limit is %d. Simplify "
                   "them%s.",
                   name, vertices, MAX_OBSTACLE_VERTICES,
                   shapes == p->request.obstacles ? ", or draw them into the map" : "");
    }
    shape_loops solids =
        shapes_to_loops(p->scope, &p->map->frame, shapes, count,
                        (shape_options){name, TETHER_INVALID_REQUEST, allowed}, masks);
    for (int32_t i = 0; i < solids.warnings.count; i++) {
        report_warn(p, solids.warnings.items[i].code, "%s", solids.warnings.items[i].detail);
    }
    return solids.loops;
}
