#include "plan/output/result.h"

#include "geometry/taut/self_crossing.h"
#include "geometry/turning.h"
#include "plan/drive/clearance.h"
#include "plan/drive/leg.h"
#include "plan/output/poses.h"
#include "plan/report/report.h"
#include "plan/state/points/snap.h"

static tether_point end_point(const planner *p, point at) {
    for (int32_t i = 0; i < p->report->given.count; i++) {
        if (point_equal(p->report->given.items[i].at, at)) {
            return p->report->given.items[i].exactly;
        }
    }
    return frame_to_world(&p->map->frame, vec_of(at));
}

/* Leaves out corners that the line only grazes. */
static tether_line result_line(planner *p, const point *points, int32_t count) {
    tether_point *line = NEW(p->report->memory, tether_point, count);
    size_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        if (i == 0 || i == count - 1) {
            line[kept++] = end_point(p, points[i]);
        } else if (!is_straight_at(points[i - 1], points[i], points[i + 1])) {
            line[kept++] = frame_to_world(&p->map->frame, vec_of(points[i]));
        }
    }
    return (tether_line){line, kept};
}

/* Cable that is over the limit by no more than ROUNDING is at the limit. */
static double paid_out(const planner *p, double cable) {
    double length = planner_to_world(p, cable);
    return cable <= p->limit ? lesser(length, p->request.tether_length) : length;
}

/* Likewise for wrap. */
double result_wrap(const planner *p, double angle) {
    bool is_rounding = p->request.wrap_limit >= 0 && angle <= p->most_wrap.angle;
    return is_rounding ? lesser(angle, p->request.wrap_limit) : angle;
}

const tether_state *result_state(planner *p, lift cable) {
    bend_list *line = &p->configs.line;
    cover_taut_line(p->scope, p->configs.cables, cable, line);
    point *points = NEW(p->scope, point, line->count);
    for (int32_t i = 0; i < line->count; i++) {
        points[i] = line->items[i].at;
    }
    tether_state *state = NEW(p->report->memory, tether_state, 1);
    state->tether = result_line(p, points, line->count);
    state->position = state->tether.points[state->tether.count - 1];
    state->paid_out = paid_out(p, cover_distance(p->configs.cables, cable));
    state->wrap = result_wrap(p, cable_wrapping(&p->configs, cable, 0).angle);
    state->self_crossing = line_crosses_itself(&p->budget, p->map->mesh, line);
    scope_free(p->scope, points);
    return state;
}

static void join_paths(planner *p) {
    tether_result *r = &p->report->result;
    size_t count = 1;
    for (size_t i = 0; i < r->leg_count; i++) {
        count += r->legs[i]->path.count - 1;
    }
    tether_point *points = NEW(p->report->memory, tether_point, count);
    r->path = (tether_line){points, count};
    *points++ = r->start->position;
    for (size_t i = 0; i < r->leg_count; i++) {
        for (size_t k = 1; k < r->legs[i]->path.count; k++) {
            *points++ = r->legs[i]->path.points[k];
        }
    }
}

/* Leaves only the ends and bends, all of which result_line() keeps. */
static void drop_grazed_corners(point_list *path) {
    int32_t kept = 1;
    for (int32_t i = 1; i < path->count; i++) {
        point at = path->items[i];
        if (i + 1 == path->count ||
            !is_straight_at(path->items[kept - 1], at, path->items[i + 1])) {
            path->items[kept++] = at;
        }
    }
    path->count = kept;
}

static const tether_leg *write_leg(planner *p, driven_leg *leg, const leg_end *end) {
    tether_result *r = &p->report->result;
    /* What is over the limit here is rounding, or a start that is overdrawn and counted already. */
    double on_the_way = lesser(planner_to_world(p, leg->most_cable), p->request.tether_length);
    r->end = result_state(p, config_cable(&p->configs, leg->to));
    r->max_paid_out = greater(r->max_paid_out, greater(on_the_way, r->end->paid_out));
    r->max_wrap = greater(r->max_wrap, greater(result_wrap(p, leg->most_wrap.angle), r->end->wrap));
    drop_grazed_corners(&leg->path);
    tether_leg written = {end->goal == NONE ? TETHER_NO_GOAL : (size_t)end->goal,
                          planner_to_world(p, polyline_length(leg->path.items, leg->path.count)),
                          result_line(p, leg->path.items, leg->path.count), r->end,
                          end->is_working};
    r->length += written.length;
    return scope_copy(p->report->memory, &written, 1, sizeof written);
}

/* Whoever sends the robot to its anchor most likely wants the cable in. */
static void warn_of_cable_out(planner *p) {
    const tether_state *end = p->report->result.end;
    point at = frame_to_lattice(&p->map->frame, end->position);
    point home = p->free_home.triangle == NONE ? p->anchor.at : p->free_home.at;
    double at_home = p->is_trapped ? point_distance(p->anchor.at, home) : p->configs.root_length;
    double near = p->space->radius + snap_distance(p) + ROUNDING;
    /* A cable that runs straight to a robot this near is shorter. */
    if (point_distance(at, home) > near || end->paid_out <= planner_to_world(p, at_home + near)) {
        return;
    }
    const char *cure = p->is_trapped ? "It lies through a gap that the robot does not fit. "
                                       "Clear the gap, and then plan"
                                     : "To wind it in, plan";
    report_warn(p, "cable_still_out",
                "The plan ends at the anchor, but with %.6g of cable still out "
                "around obstacles. %s with \"home\" as the goal, finish or target.",
                end->paid_out, cure);
}

/* The way out of a zone begins the first leg. It gets its own if that would have the tool on. */
static const leg_end *with_leg_for_way_out(planner *p, const leg_end *ends, int32_t *count) {
    if (!p->start_in_zone || (*count > 0 && !ends[0].is_working)) {
        return ends;
    }
    leg_end *more = NEW(p->scope, leg_end, ++*count);
    for (int32_t i = 0; i < *count; i++) {
        more[i] = i > 0 ? ends[i - 1] : (leg_end){.state = p->start, .goal = NONE};
    }
    return more;
}

static void begin_in_zone(planner *p, driven_leg *leg) {
    point_list path = {0};
    PUSH(p->scope, path, p->start_in_zone->at);
    APPEND(p->scope, path, leg->path);
    leg->most_cable = greater(leg->most_cable, config_paid_out(&p->configs, leg->from));
    leg->most_wrap = wrapping_worst(leg->most_wrap, cable_wrapping(&p->configs, leg->cable, 0));
    leg->from = *p->start_in_zone;
    leg->cable = config_cable(&p->configs, leg->from);
    leg->path = path;
}

void result_plan(planner *p, lift start, const leg_end *ends, int32_t count, double bound) {
    tether_result *r = &p->report->result;
    ends = with_leg_for_way_out(p, ends, &count);
    driven_leg *legs = NEW(p->scope, driven_leg, count);
    const tether_leg **written = NEW(p->report->memory, const tether_leg *, count);
    r->start = r->end =
        result_state(p, config_cable(&p->configs, p->start_in_zone ? *p->start_in_zone : start));
    r->max_paid_out = r->start->paid_out;
    r->max_wrap = r->start->wrap;
    double taut_length = 0;
    for (int32_t i = 0; i < count; i++) {
        legs[i] = leg_between(p, i > 0 ? ends[i - 1].state : start, ends[i].state, ends[i].line,
                              &taut_length);
    }
    double added = keep_clearance(p, legs, count);
    if (p->start_in_zone) {
        begin_in_zone(p, &legs[0]);
        bound += point_distance(legs[0].from.at, start.at);
        taut_length += point_distance(legs[0].from.at, start.at);
    }
    for (int32_t i = 0; i < count; i++) {
        written[i] = write_leg(p, &legs[i], &ends[i]);
    }
    r->legs = written;
    r->leg_count = (size_t)count;
    /* The one place that decides `optimal`: the bound has reached the taut legs' length, and the
     * preferred clearance has added nothing to it. */
    ASSERT(bound == INFINITY || bound <= taut_length + ROUNDING);
    bool is_proven = bound >= taut_length - ROUNDING;
    double shortest = r->length - planner_to_world(p, greater(added, 0));
    r->optimal = is_proven && added <= ROUNDING;
    r->lower_bound = r->optimal  ? r->length
                     : is_proven ? shortest
                                 : lesser(planner_to_world(p, greater(bound, 0)), shortest);
    join_paths(p);
    warn_of_cable_out(p);
    if (p->request.spacing > 0) {
        result_poses(p, legs);
    } else if (p->request.twist_limit >= 0) {
        report_warn(p, "twist_needs_poses",
                    "A path does not say which way to turn. Give spacing, and follow each pose's "
                    "turn to keep twist_limit.");
    }
}
