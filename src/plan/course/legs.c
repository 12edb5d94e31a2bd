#include "plan/course/legs.h"

#include "plan/core/steps.h"
#include "plan/course/tuning.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

static void set_run(course *c, int32_t first, int32_t last, bool is_working) {
    for (int32_t i = first; i != last; i = course_at(c, i)->next) {
        course_set_working(c, i, is_working);
    }
}

/* A leg must end in an admissible state, which the tip of a polygonal arc need not be. */
static void keep_if_long(course *c, int32_t first, int32_t last) {
    int32_t from = first, to = last;
    while (from != to && !planner_admits(c->planner, course_at(c, from)->state)) {
        from = course_at(c, from)->next;
    }
    while (from != to && !planner_admits(c->planner, course_at(c, to)->state)) {
        to = course_at(c, to)->previous;
    }
    double length = 0;
    for (int32_t i = from; i != to; i = course_at(c, i)->next) {
        length += course_step_length(c, i);
    }
    bool is_long = length > SHORTEST_TRANSIT * c->job->spacing || first == 0 || last == c->last;
    set_run(c, first, is_long ? from : to, true);
    set_run(c, to, last, true);
}

/* Gives the ends of a long step points of their own if they sweep nothing, as on the way to a
 * region. */
static void part_idle_ends(course *c, int32_t index, span_list *own) {
    int32_t next = course_at(c, index)->next;
    point line[4] = {course_at(c, index)->state.at, course_at(c, next)->state.at}, end = line[1];
    vec from = vec_of(line[0]), heading = vec_heading(from, vec_of(end));
    double length = point_distance(line[0], end), least = SHORTEST_TRANSIT * c->job->spacing;
    if (length < least || !course_is_free(c, index)) {
        return;
    }
    scanlines_bare_near(c->tally, line, 2, c->tally->tool->radius, true, own);
    interval busy = {INFINITY, -INFINITY};
    for (int32_t i = 0; i < 2 * own->count; i++) {
        const span *s = &own->items[i / 2];
        double at = vec_dot(
            heading, vec_minus(scanlines_global(c->tally, i % 2 ? s->to : s->from, s->y), from));
        busy = (interval){lesser(busy.from, at - c->job->spacing / 2),
                          greater(busy.to, at + c->job->spacing / 2)};
    }
    int32_t count = 1;
    if (busy.from > least && busy.from < length - c->job->spacing / 4) {
        line[count++] = point_nearest(vec_step(from, heading, busy.from));
    }
    if (busy.to < length - least && busy.to > c->job->spacing / 4) {
        line[count++] = point_nearest(vec_step(from, heading, busy.to));
    }
    line[count++] = end;
    if (count > 2 && course_allows(c, index, next, line, count)) {
        course_replace(c, index, next, line, count);
    }
}

/* Turns the tool off along a step that sweeps next to nothing alone. Shadows make the quick
 * estimate too small, so the tally has the last word. */
static bool turn_off_if_idle(course *c, int32_t index, span_list *own) {
    const scanlines *tally = c->tally;
    point step[2] = {course_at(c, index)->state.at,
                     course_at(c, course_at(c, index)->next)->state.at};
    double share = c->job->may_leave > 0 ? IDLE_SHARE : 0, before = tally->bare;
    double most =
        share * course_step_length(c, index) * c->job->spacing + tally->pitch * TOOL_SLACK;
    scanlines_bare_near(tally, step, 2, tally->tool->radius, true, own);
    if (course_at(c, index)->is_fixed || scanlines_left_by(tally, own, step, 0, most) > most) {
        return false;
    }
    course_set_working(c, index, false);
    course_set_working(c, index, tally->bare - before > most);
    return !course_at(c, index)->is_working;
}

void course_find_transits(course *c) {
    budget *b = &c->planner->budget;
    span_list own = {0};
    for (int32_t i = 0, next = NONE; i != c->last && !budget_tick(b); i = next) {
        next = course_at(c, i)->next;
        part_idle_ends(c, i, &own);
    }
    int32_t first = 0;
    for (int32_t i = 0; i != c->last; i = course_at(c, i)->next) {
        if (budget_tick(b) || !turn_off_if_idle(c, i, &own)) {
            keep_if_long(c, first, i);
            first = course_at(c, i)->next;
        }
    }
    keep_if_long(c, first, c->last);
    scope_free(c->tally->scope, own.items);
}

typedef struct plan_writer {
    scope *scope;
    planner *planner;
    coverage_plan plan;
    ARRAY(lift) ends;
} plan_writer;

static void add_leg(plan_writer *w, coverage_leg leg, lift end) {
    PUSH(w->scope, w->plan.legs, leg);
    PUSH(w->scope, w->ends, end);
}

static bool may_pull_taut(plan_writer *w, lift from, lift to) {
    planner *p = w->planner;
    if (planner_limits_only_length(p) && !p->zones) {
        return true;
    }
    point_list taut = {0};
    PUSH(p->scope, taut, from.at);
    return zoned_leg_between(p, from, to, p->limit, ZONED_LEG_STEPS, &taut).end.node != NONE &&
           line_keeps_rules(p, config_cable(&p->configs, from), taut.items, taut.count);
}

/* Returns the point at which the leg ends. */
static int32_t add_leg_from(plan_writer *w, const course *c, int32_t first) {
    coverage_leg leg = {.is_working = course_at(c, first)->is_working};
    int32_t last = first;
    PUSH(w->scope, leg.line, course_at(c, first)->state.at);
    while (last != c->last && (course_at(c, last)->is_working == leg.is_working ||
                               !planner_admits(w->planner, course_at(c, last)->state))) {
        leg.is_working |= course_at(c, last)->is_working;
        last = course_at(c, last)->next;
        if (!point_equal(LAST(leg.line), course_at(c, last)->state.at)) {
            PUSH(w->scope, leg.line, course_at(c, last)->state.at);
        }
    }
    w->plan.cost +=
        line_cost(c->job, course_heading_in(c, first), leg.line.items, leg.line.count, (vec){0, 0});
    if (!leg.is_working &&
        may_pull_taut(w, course_at(c, first)->state, course_at(c, last)->state)) {
        leg.line.count = 0;
    }
    add_leg(w, leg, course_at(c, last)->state);
    return last;
}

coverage_plan course_to_plan(scope *s, const course *c) {
    planner *p = c->planner;
    plan_writer w = {s, .planner = p};
    if (!planner_admits(p, p->start)) {
        add_leg(&w, (coverage_leg){0}, course_at(c, 0)->state);
        w.plan.cost += planner_shorten(p, p->start, course_at(c, 0)->state);
    }
    for (int32_t i = 0; i != c->last;) {
        i = add_leg_from(&w, c, i);
    }
    if (c->end.node != NONE && !planner_admits(p, c->end)) {
        add_leg(&w, (coverage_leg){0}, c->end);
        w.plan.cost += planner_shorten(p, course_at(c, c->last)->state, LAST(w.ends));
    }
    int32_t *numbers = NEW(s, int32_t, w.ends.count);
    w.plan.places = NEW(s, place, w.ends.count);
    for (int32_t i = 0; i < w.ends.count; i++) {
        numbers[i] = i;
        w.plan.places[i] = cover_place(&p->configs.paths, w.ends.items[i]);
    }
    tour_record_write(s, &w.plan.ends, &p->configs.paths, numbers, w.ends.items, w.ends.count);
    return w.plan;
}

ring_list plan_working_lines(scope *s, const coverage_plan *plan) {
    ring_list lines = {0};
    for (int32_t i = 0; i < plan->legs.count; i++) {
        if (plan->legs.items[i].is_working) {
            PUSH(s, lines, plan->legs.items[i].line);
        }
    }
    return lines;
}
