#include "plan/state/trail/given_line.h"

#include "geometry/mesh/locate.h"
#include "plan/report/report.h"
#include "plan/state/points/nearest_fit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/doubt.h"
#include "plan/state/trail/strays.h"

static double distance_to_anchor(const planner *p, tether_point given) {
    vec at = frame_project(&p->map->frame, given);
    return lesser(vec_distance(at, vec_of(p->anchor.at)),
                  vec_distance(at, frame_project(&p->map->frame, p->request.anchor)));
}

/* Without a home, take one in the corner of a room. */
static double distance_to_home(const planner *p) {
    return p->free_home.triangle == NONE ? M_SQRT2 * p->space->thickness
                                         : point_distance(p->anchor.at, p->free_home.at);
}

/* Whether the first point is far off, while the second is within two steps of where it belongs. */
static bool begins_with_stray(const planner *p, tether_line tether, double most) {
    if (!is_recorded(tether.count)) {
        return false;
    }
    const frame *f = &p->map->frame;
    double step =
        vec_distance(frame_project(f, tether.points[1]), frame_project(f, tether.points[2]));
    double first = distance_to_anchor(p, tether.points[0]);
    return first > most && first > 4 * step &&
           distance_to_anchor(p, tether.points[1]) <= most + 2 * step;
}

/* A trail may begin at home, where the robot did. Obstacles that came since have only moved home
 * further out, so any point as near to the anchor will do. Returns whether it begins so. */
static bool begins_at_home(planner *p, tether_point first, const char *pointer) {
    double gap = distance_to_anchor(p, first), to_home = distance_to_home(p);
    if (!(gap - to_home <= snap_distance(p) + GRAZE)) {
        report_refuse(p, vec_of(frame_to_lattice(&p->map->frame, first)), TETHER_INVALID_TETHER,
                      pointer,
                      "%s begins %.6g away from the anchor. List it from the anchor to the robot.",
                      pointer + 1, planner_to_world(p, gap));
    }
    report_use_snap(p, gap - to_home);
    return to_home > 0 && gap > lesser(to_home / 2, snap_distance(p) + GRAZE);
}

/* The robot is where it last said, unless that is a jump to where it cannot be. */
static bool ends_with_stray(planner *p, point_span line, const char *pointer) {
    if (!ends_in_jump(p, line)) {
        return false;
    }
    const mesh *m = p->space->mesh;
    point last = line.points[line.count - 1];
    bool fits =
        mesh_locate(m, last, NONE).triangle != NONE ||
        nearest_fit(p, m, last, (place){last, NONE}, snap_distance(p) + GRAZE, NONE).triangle !=
            NONE;
    warn_of_doubt(p, pointer, vec_of(last),
                  fits ? "ends far off the rest, and the robot was taken to be there"
                       : "ends far off the rest, where the robot cannot be, and that position was "
                         "left out");
    return !fits;
}

given_line given_line_of(planner *p, tether_line tether, const char *pointer) {
    const frame *f = &p->map->frame;
    int32_t added = 0;
    if (begins_with_stray(p, tether, distance_to_home(p) + snap_distance(p) + GRAZE)) {
        warn_of_doubt(p, pointer, vec_of(frame_to_lattice(f, tether.points[0])),
                      "begins far off the rest, and that position was left out");
    } else {
        added = begins_at_home(p, tether.points[0], pointer) || tether.count == 1;
    }
    int32_t count = added + (int32_t)tether.count;
    point *points = NEW(p->scope, point, count);
    for (int32_t i = added; i < count; i++) {
        points[i] = frame_to_lattice(f, tether.points[i - added]);
    }
    points[0] = p->anchor.at;
    count -= ends_with_stray(p, (point_span){points, count}, pointer);
    return (given_line){pointer, {points, count}, added, tether.points[count - 1 - added]};
}
