#include "plan/core/request.h"

#include <math.h>
#include <string.h>

/* Indices of goals, states and points must fit their 32 bits with room to spare. */
enum { MAX_GOALS = 20000, MAX_POINTS = 1 << 28 };
/* In radians. Sums of turns stay precise, and no cable takes more. */
enum { MAX_TWIST = 1000000 };

static void check_amount(scope *s, const char *field, double value) {
    if (!isfinite(value) || value < 0) {
        scope_fail(s, TETHER_INVALID_REQUEST, field, "%s is %g. Give a finite number, 0 or more.",
                   field + 1, value);
    }
}

static bool is_finite(tether_point p) {
    return isfinite(p.x) && isfinite(p.y);
}

static void check_point(scope *s, const char *field, tether_point p) {
    if (!is_finite(p)) {
        scope_fail(s, TETHER_INVALID_REQUEST, field, "%s is not finite. Give two finite numbers.",
                   field + 1);
    }
}

static void check_yaw(scope *s, const char *field, const double *yaw) {
    if (yaw && isinf(*yaw)) {
        scope_fail(s, TETHER_INVALID_REQUEST, field,
                   "The yaw of %s is infinite. Give an angle, or NaN for none.", field + 1);
    }
}

static void check_line(scope *s, const char *field, tether_line line) {
    if (line.count == 0 || !line.points) {
        scope_fail(s, TETHER_INVALID_REQUEST, field, "%s is empty. Give at least one point.",
                   field + 1);
    }
    if (line.count > MAX_POINTS) {
        scope_fail(s, TETHER_TOO_LARGE, field,
                   "%s has more points than the planner's limit of %d. Thin it out.", field + 1,
                   MAX_POINTS);
    }
    for (size_t i = 0; i < line.count; i++) {
        if (!is_finite(line.points[i])) {
            check_point(s, scope_format(s, "%s/%zu", field, i), line.points[i]);
        }
    }
}

static void check_pose(scope *s, const char *field, const char *tether_field,
                       const tether_pose *pose) {
    if (pose->kind == TETHER_POSE_POINT) {
        check_point(s, field, pose->position);
    } else if (pose->kind == TETHER_POSE_TETHER) {
        check_line(s, tether_field, pose->tether);
    } else if (pose->kind != TETHER_POSE_HOME) {
        scope_fail(s, TETHER_INVALID_REQUEST, field, "Give %s a kind from tether_pose_kind.",
                   field + 1);
    }
}

const char *request_goal_field(scope *s, const tether_request *request, int32_t goal) {
    return request->task == TETHER_TASK_TP ? "/goal" : scope_format(s, "/goals/%d", goal);
}

static void check_goals(scope *s, const tether_request *r) {
    if (r->task == TETHER_TASK_TP && r->goal_count != 1) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/goal", "Give exactly one goal, not %zu.",
                   r->goal_count);
    }
    if (r->goal_count > 0 && !r->goals) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/goals", "goals is NULL. Give goal_count points.");
    }
    if (r->goal_count > MAX_GOALS) {
        scope_fail(s, TETHER_TOO_LARGE, "/goals",
                   "There are %zu goals, but the planner's limit is %d. Split the tour.",
                   r->goal_count, MAX_GOALS);
    }
    for (size_t i = 0; i < r->goal_count; i++) {
        if (!is_finite(r->goals[i])) {
            check_point(s, request_goal_field(s, r, (int32_t)i), r->goals[i]);
        }
        if (r->goal_yaws && isinf(r->goal_yaws[i])) {
            check_yaw(s, request_goal_field(s, r, (int32_t)i), &r->goal_yaws[i]);
        }
    }
}

static void check_coverage(scope *s, tether_request *r) {
    if (!isfinite(r->width) || r->width <= 0) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/width",
                   "width is %g. Give the tool's diameter, a finite number above 0.", r->width);
    }
    if (!(r->overlap >= 0 && r->overlap < r->width)) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/overlap",
                   "overlap is %g, but is a length from 0 to under the width of %g. For a tenth of "
                   "the width, give %g.",
                   r->overlap, r->width, r->width / 10);
    }
    if (!(r->min_share > 0 && r->min_share <= 1)) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/min_share",
                   "min_share is %g. Give a share above 0 and up to 1, such as 0.99.",
                   r->min_share);
    }
    if (r->angle && !(fabs(*r->angle) <= 2 * M_PI + 1e-3)) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/angle",
                   "angle is %g, which is over a whole turn. Give it in radians.", *r->angle);
    }
    r->turn_cost = r->turn_cost < 0 ? r->width : r->turn_cost;
    check_amount(s, "/turn_cost", r->turn_cost);
    if (r->covered_count > 0 && !r->covered) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/covered",
                   "covered is NULL. Give covered_count lines.");
    }
    for (size_t i = 0; i < r->covered_count; i++) {
        check_line(s, scope_format(s, "/covered/%zu", i), r->covered[i]);
    }
    for (size_t i = 0; r->region && i < r->region_count; i++) {
        if (r->region[i].kind == TETHER_SHAPE_LINE) {
            scope_fail(s, TETHER_INVALID_REQUEST, scope_format(s, "/region/%zu", i),
                       "region/%zu is a line, which has no area. Give it as a ring.", i);
        }
    }
}

static void check_rules(scope *s, const tether_request *r) {
    check_amount(s, "/wrap_limit", r->wrap_limit < 0 ? 0 : r->wrap_limit);
    /* 3.14159 passes for pi. */
    if (!(r->twist_limit < 0) && !(r->twist_limit >= M_PI - 1e-5 && isfinite(r->twist_limit))) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/twist_limit",
                   "twist_limit is %g, but a robot that drives back along its cable has a twist "
                   "of pi. Give a finite number of radians, at least 3.1416.",
                   r->twist_limit);
    }
    if (r->twist && !(fabs(*r->twist) <= MAX_TWIST)) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/twist",
                   "twist is %g. Give it in radians, from -%d to %d.", *r->twist, MAX_TWIST,
                   MAX_TWIST);
    }
}

static void check_task(scope *s, tether_request *r) {
    if (r->task == TETHER_TASK_TR) {
        check_pose(s, "/target", "/target/tether", &r->target);
    } else if (r->task == TETHER_TASK_CHECK) {
        check_line(s, "/path", r->path);
    } else if (r->task == TETHER_TASK_COVERAGE) {
        check_coverage(s, r);
        r->goal_count = 0;
    } else if (r->task != TETHER_TASK_REACH) {
        check_goals(s, r);
    }
    if ((unsigned)r->finish > TETHER_FINISH_TARGET) {
        scope_fail(s, TETHER_INVALID_REQUEST, "/finish", "Give finish a value from tether_finish.");
    }
    if (r->finish == TETHER_FINISH_TARGET && request_has_finish(r)) {
        check_pose(s, "/finish", "/finish/tether", &r->target);
    }
}

tether_request request_read(scope *s, const tether_map *map, const tether_request *given) {
    tether_request r = TETHER_REQUEST_INIT;
    if (!map || !given || given->size < offsetof(tether_request, context) + sizeof r.context ||
        (unsigned)given->task > TETHER_TASK_COVERAGE) {
        scope_fail(s, TETHER_INVALID_REQUEST, "",
                   "Give a map, and a request that starts from TETHER_REQUEST_INIT and has a task "
                   "from tether_task.");
    }
    memcpy(&r, given, given->size < sizeof r ? given->size : sizeof r);
    if (r.task == TETHER_TASK_OUTLINE) {
        return r;
    }
    check_point(s, "/anchor", r.anchor);
    check_amount(s, "/tether_length", r.tether_length);
    check_amount(s, "/robot_radius", r.robot_radius);
    r.tolerance = r.tolerance < 0 ? r.robot_radius / 20 : r.tolerance;
    check_amount(s, "/tolerance", r.tolerance);
    r.snap = r.snap < 0 ? r.tolerance : r.snap;
    check_amount(s, "/snap", r.snap);
    check_amount(s, "/time_limit_ms", r.time_limit_ms);
    check_amount(s, "/preferred_clearance", r.preferred_clearance);
    check_amount(s, "/spacing", r.spacing);
    if (r.robot_radius > 0 && r.tolerance == 0) {
        scope_fail(
            s, TETHER_INVALID_REQUEST, "/tolerance",
            "A disc's path is a polyline around arcs, so tolerance must be above 0. Leave it "
            "out for robot_radius / 20.");
    }
    check_pose(s, "/start", "/start/tether", &r.start);
    check_yaw(s, "/start", r.start_yaw);
    check_yaw(s, r.task == TETHER_TASK_TR ? "/target" : "/finish", r.target_yaw);
    check_rules(s, &r);
    check_task(s, &r);
    return r;
}
