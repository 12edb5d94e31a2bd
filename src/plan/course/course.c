#include "plan/course/course.h"

#include "geometry/turning.h"
#include "plan/core/steps.h"
#include "plan/course/tuning.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

static int32_t append(course *c, int32_t after, lift state, bool is_fixed) {
    if (point_equal(course_at(c, after)->state.at, state.at)) {
        return after;
    }
    course_at(c, after)->is_working = true;
    course_at(c, after)->is_fixed = is_fixed;
    course_at(c, after)->next = c->points.count;
    PUSH(c->planner->scope, c->points, (course_point){state, after, NONE, false, false});
    return c->points.count - 1;
}

static int32_t append_line(course *c, int32_t after, const point *line, int32_t count,
                           bool is_fixed) {
    for (int32_t i = 1; i < count; i++) {
        lift next = cover_advance(&c->planner->configs.paths, course_at(c, after)->state, line[i]);
        after = append(c, after, next, is_fixed);
    }
    return after;
}

/* Back along one cable to where the two part, and out along the other. The cable is then always a
 * part of one of them, so it does not cross itself. */
static void follow_cables(planner *p, lift from, lift to, point_list *path) {
    bend_list back = {0}, out = {0};
    cover_taut_line(p->scope, &p->configs.paths, from, &back);
    cover_taut_line(p->scope, &p->configs.paths, to, &out);
    int32_t fork = 0;
    while (fork + 1 < back.count && fork + 1 < out.count && back.items[fork + 1].corner != NONE &&
           back.items[fork + 1].corner == out.items[fork + 1].corner) {
        fork++;
    }
    path->count = 0;
    for (int32_t i = back.count - 1; i > fork; i--) {
        PUSH(p->scope, *path, back.items[i].at);
    }
    for (int32_t i = fork; i < out.count; i++) {
        PUSH(p->scope, *path, out.items[i].at);
    }
}

static bool drive_to(course *c, lift to, point_list *path) {
    planner *p = c->planner;
    lift from = course_at(c, c->last)->state, cable = config_cable(&p->configs, from);
    path->count = 0;
    PUSH(p->scope, *path, from.at);
    if (zoned_leg_between(p, from, to, p->limit, ZONED_LEG_STEPS, path).end.node == NONE) {
        return false;
    }
    if (!line_keeps_rules(p, cable, path->items, path->count)) {
        follow_cables(p, from, to, path);
        if (!line_keeps_out(p, from, path->items, path->count) ||
            !line_keeps_rules(p, cable, path->items, path->count)) {
            return false;
        }
    }
    c->last = append_line(c, c->last, path->items, path->count, false);
    course_at(c, c->last)->state = to;
    return true;
}

/* The annealer trusts fingerprints, so each pass is followed again. */
static bool is_drivable(planner *p, const pass *driven) {
    lift at = driven->first;
    for (int32_t i = 0; i < driven->line.count && at.node != NONE; i++) {
        at = planner_step(p, at, driven->line.items[i]);
    }
    return at.node != NONE;
}

static void sweep_steps(course *c, int32_t first, int32_t last, int32_t times) {
    for (int32_t i = first; i != last; i = course_at(c, i)->next) {
        const course_point *from = course_at(c, i);
        point step[2] = {from->state.at, course_at(c, from->next)->state.at};
        scanlines_sweep(c->tally, step, from->is_working ? 2 : 0, times);
    }
}

bool course_open(course *c, const coverage_job *job, planner *p, scanlines *tally,
                 const pass_order *order) {
    *c = (course){job, p, tally, .end = order->end};
    const pass_list *passes = &order->passes;
    lift first = planner_admits(p, p->start) ? p->start
                 : passes->count > 0         ? passes->items[0].first
                 : p->zones                  ? p->start
                                             : cover_origin(&p->configs.paths);
    PUSH(p->scope, c->points, (course_point){first, NONE, NONE, false, false});
    point_list path = {0};
    for (int32_t i = 0; i < passes->count; i++) {
        const pass *driven = &passes->items[i];
        if (is_drivable(p, driven) && drive_to(c, driven->first, &path)) {
            c->last =
                append_line(c, c->last, driven->line.items, driven->line.count, driven->is_fixed);
        }
    }
    if (planner_admits(p, c->end) && !drive_to(c, c->end, &path)) {
        return false;
    }
    if (c->last == 0) { /* a step of no length, on which the tool may be on */
        PUSH(p->scope, c->points, (course_point){course_at(c, 0)->state, 0, NONE, false, false});
        *course_at(c, 0) = (course_point){course_at(c, 0)->state, NONE, c->last = 1, true, false};
    }
    sweep_steps(c, 0, c->last, 1);
    return true;
}

bool course_allows(const course *c, int32_t first, int32_t last, const point *line, int32_t count) {
    planner *p = c->planner;
    cover *paths = &p->configs.paths;
    lift at = course_at(c, first)->state, end = course_at(c, last)->state;
    for (int32_t i = 1; i + 1 < count && at.node != NONE; i++) {
        at = planner_step(p, at, line[i]);
    }
    return at.node != NONE &&
           cover_move_to_place(paths, at, cover_place(paths, end)).node == end.node &&
           line_keeps_out(p, at, &end.at, 1) &&
           (planner_limits_only_length(p) ||
            step_keeps_rules(p, config_cable(&p->configs, at), end.at));
}

int32_t course_replace(course *c, int32_t first, int32_t last, const point *line, int32_t count) {
    sweep_steps(c, first, last, -1);
    for (int32_t i = course_at(c, first)->next, next = NONE; i != last; i = next) {
        next = course_at(c, i)->next;
        course_at(c, i)->next = NONE;
    }
    bool is_fixed = course_at(c, first)->is_fixed;
    int32_t before = append_line(c, first, line, count - 1, is_fixed);
    *course_at(c, before) = (course_point){course_at(c, before)->state,
                                           course_at(c, before)->previous, last, true, is_fixed};
    course_at(c, last)->previous = before;
    sweep_steps(c, first, last, 1);
    return course_at(c, first)->next;
}

void course_set_working(course *c, int32_t index, bool is_working) {
    int32_t next = course_at(c, index)->next;
    if (course_at(c, index)->is_working != is_working) {
        sweep_steps(c, index, next, -1);
        course_at(c, index)->is_working = is_working;
        sweep_steps(c, index, next, 1);
    }
}

static vec heading_between(const course *c, int32_t from, int32_t to) {
    return from == NONE || to == NONE
               ? (vec){0, 0}
               : vec_of(point_minus(course_at(c, to)->state.at, course_at(c, from)->state.at));
}

vec course_heading_in(const course *c, int32_t index) {
    return heading_between(c, course_at(c, index)->previous, index);
}

vec course_heading_out(const course *c, int32_t index) {
    return heading_between(c, index, course_at(c, index)->next);
}

double line_cost(const coverage_job *job, vec before, const point *line, int32_t count, vec after) {
    double cost = 0;
    for (int32_t i = 1; i < count; i++) {
        double length = point_distance(line[i - 1], line[i]);
        double aside = fabs(vec_cross(job->heading, vec_of(point_minus(line[i], line[i - 1]))));
        cost +=
            length * (aside > OFF_ANGLE * length ? OFF_ANGLE_COST : 1) + job->spacing * STEP_COST;
    }
    return cost + greater(job->turn_cost, LEAST_TURN_COST * job->spacing) *
                      (polyline_turning(before, line, count, after) + BEND_COST * count);
}
