#include "plan/course/detours.h"

#include "plan/course/tuning.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

#include <string.h>

/* How many of the nearest steps are tried. */
enum { NEAR_STEPS = 6 };

typedef struct detourer {
    course *course;
    scope *scope;
    int32_t known; /* the points that the course had at first, whose steps are in the tree */
    box_tree steps;
    index_list starts; /* of those */
    double price;      /* in lattice units */
    bool is_a_must, may_move;
    span_list bare;
    point_list line;

    vec aim;
    probe near;
    heap_entry nearest[NEAR_STEPS];
    int32_t near_count;
} detourer;

/* A line in place of the course between two points. */
typedef struct detour {
    int32_t first, last;
    point at[5];
    int32_t count;
    double cost; /* more than now */
} detour;

static vec position(const course *c, int32_t index) {
    return vec_of(course_at(c, index)->state.at);
}

static detourer detourer_open(course *c, double price) {
    detourer d = {c, scope_open(c->planner->scope), c->points.count,
                  .price = price / c->job->spacing};
    box *boxes = NEW(d.scope, box, d.known);
    for (int32_t i = 0; i != c->last; i = course_at(c, i)->next) {
        boxes[d.starts.count] =
            box_around(course_at(c, i)->state.at, course_at(c, course_at(c, i)->next)->state.at);
        PUSH(d.scope, d.starts, i);
    }
    d.steps = box_tree_build(d.scope, boxes, d.starts.count);
    return d;
}

static void detourer_close(detourer *d) {
    scope_free(d->course->tally->scope, d->bare.items);
    scope_close(d->scope);
}

static void note_step(detourer *d, int32_t index) {
    const course *c = d->course;
    double distance =
        distance_to_segment(d->aim, position(c, index), position(c, course_at(c, index)->next));
    int32_t rank = 0;
    while (rank < d->near_count && d->nearest[rank].key <= distance &&
           d->nearest[rank].item != index) {
        rank++;
    }
    if (rank < NEAR_STEPS && (rank == d->near_count || d->nearest[rank].item != index)) {
        d->near_count += d->near_count < NEAR_STEPS;
        memmove(d->nearest + rank + 1, d->nearest + rank,
                (size_t)(d->near_count - 1 - rank) * sizeof *d->nearest);
        d->nearest[rank] = (heap_entry){distance, index};
        d->near.radius = d->near_count == NEAR_STEPS
                             ? d->nearest[NEAR_STEPS - 1].key + c->job->spacing / 2
                             : INFINITY;
    }
}

/* A step of the tree stands for those that have since taken its place. */
static void note_steps(void *context, int32_t item) {
    detourer *d = context;
    const course *c = d->course;
    int32_t index = d->starts.items[item];
    while (course_at(c, index)->next == NONE) {
        index = course_at(c, index)->previous;
    }
    do {
        note_step(d, index);
        index = course_at(c, index)->next;
    } while (index >= d->known);
}

static void weigh(detourer *d, detour candidate, double now, detour *best) {
    course *c = d->course;
    int32_t kept = 1;
    for (int32_t i = 1; i < candidate.count; i++) {
        candidate.at[kept] = candidate.at[i];
        kept += !point_equal(candidate.at[kept - 1], candidate.at[kept]);
    }
    candidate.count = kept;
    candidate.cost = line_cost(c->job, course_heading_in(c, candidate.first), candidate.at, kept,
                               course_heading_out(c, candidate.last)) -
                     now;
    if (kept < 2 || candidate.cost >= best->cost) {
        return;
    }
    candidate.cost += d->price * scanlines_left_by(c->tally, &d->bare, candidate.at, kept,
                                                   (best->cost - candidate.cost) / d->price);
    if (candidate.cost < best->cost &&
        course_allows(c, candidate.first, candidate.last, candidate.at, kept)) {
        *best = candidate;
    }
}

/* What a step costs now. Gathers what a detour from it could sweep. */
static double open_step(detourer *d, int32_t first, int32_t last, double distance) {
    course *c = d->course;
    point line[2] = {course_at(c, first)->state.at, course_at(c, last)->state.at};
    scanlines_bare_near(c->tally, line, 2, distance + c->tally->tool->radius, true, &d->bare);
    return line_cost(c->job, course_heading_in(c, first), line, 2, course_heading_out(c, last)) +
           d->price * scanlines_left_by(c->tally, &d->bare, line, 2, INFINITY);
}

/* Where to stand on the way from a point to the aim: just near enough with a share of 0, and on it
 * with 1. */
static point standing(const detourer *d, vec from, double share) {
    double radius = d->course->job->spacing / 2 - d->course->job->narrowest;
    return point_nearest(vec_step(d->aim, vec_heading(d->aim, from), radius * (1 - share)));
}

/* Leaves a step and comes back to it, at one point or at two. */
static void try_leaving(detourer *d, heap_entry step, const point *tips, int32_t tip_count,
                        detour *best) {
    static const double HALF_BASES[] = {0, 0.3, 1, 1e9};
    const course *c = d->course;
    int32_t first = step.item, last = course_at(c, first)->next;
    vec a = position(c, first), b = position(c, last), foot = nearest_on_segment(d->aim, a, b);
    double now = open_step(d, first, last, step.key);
    for (int32_t i = 0; i < tip_count; i++) {
        for (int32_t k = 0; k < (d->may_move && !course_at(c, first)->is_fixed ? 4 : 1); k++) {
            double half = HALF_BASES[k] * c->job->spacing;
            vec out = vec_step(foot, vec_heading(b, a), lesser(half, vec_distance(foot, a)));
            vec in = vec_step(foot, vec_heading(a, b), lesser(half, vec_distance(foot, b)));
            weigh(d,
                  (detour){first,
                           last,
                           {point_nearest(a), point_nearest(out), tips[i], point_nearest(in),
                            point_nearest(b)},
                           5,
                           0},
                  now, best);
        }
    }
}

typedef struct viewpoint {
    const detourer *detourer;
    const mesh *room;
    probe near;
    vec found;
} viewpoint;

static void look_from_wall(void *context, int32_t wall) {
    viewpoint *v = context;
    vec aim = v->detourer->aim, a = vec_of(v->room->corners[wall].at),
        b = vec_of(mesh_wall_end(v->room, wall));
    vec foot = nearest_on_segment(aim, a, b);
    if (vec_distance(foot, aim) < v->near.radius &&
        tool_sees(v->detourer->course->tally->tool, foot, aim)) {
        vec in = vec_step(foot, vec_heading(foot, vec_between(a, b, 0.5)),
                          lesser(INSET / 2.0, vec_distance(a, b) / 2));
        v->near.radius = vec_distance(foot, aim);
        v->found = vec_step(in, vec_left(vec_heading(a, b)), 3);
    }
}

/* The place nearest to the aim that the robot gets to, and from which the tool sees it. */
static point nearest_in_reach(const detourer *d) {
    const coverage_job *job = d->course->job;
    viewpoint v = {d, job->ways->reach.mesh, {d->aim, d->aim, job->tool.radius}, d->aim};
    if (mesh_locate(v.room, point_nearest(d->aim), NONE).triangle == NONE) {
        box_tree_visit(&v.room->walls, &v.near, look_from_wall, &v);
    }
    return point_nearest(v.found);
}

/* Whether the tool looks towards the aim from a step's nearest point. From a bend it looks only
 * where neither step has a nearer one. */
static bool is_in_view(const detourer *d, int32_t index, vec foot) {
    const course *c = d->course;
    int32_t next = course_at(c, index)->next;
    vec way = vec_minus(d->aim, foot);
    bool is_beside = (vec_distance(foot, position(c, index)) > 0 ||
                      vec_dot(way, course_heading_in(c, index)) >= 0) &&
                     (vec_distance(foot, position(c, next)) > 0 ||
                      vec_dot(way, course_heading_out(c, next)) <= 0);
    return is_beside && tool_sees(c->tally->tool, foot, d->aim);
}

/* For a place that no step sees: there and back from a point of the course, round the corners. */
static void go_round(detourer *d, point tip) {
    course *c = d->course;
    planner *p = c->planner;
    lift states[SHEETS_TRIED], to = {tip, NONE};
    heap_entry best = {INFINITY, NONE};
    for (int32_t i = ways_to(c->job->ways, p, tip, states, SHEETS_TRIED) - 1; i >= 0; i--) {
        for (int32_t k = 0; k < d->near_count; k++) {
            double length = planner_shorten(p, course_at(c, d->nearest[k].item)->state, states[i]);
            to = length < best.key ? states[i] : to;
            best = length < best.key ? (heap_entry){length, d->nearest[k].item} : best;
        }
    }
    double cost = 2 * (best.key + M_PI * c->job->turn_cost), most_gain = best.key * c->job->spacing;
    if (best.item == NONE || best.key == 0 || (!d->is_a_must && d->price * most_gain < cost)) {
        return;
    }
    course_point from = *course_at(c, best.item);
    d->line.count = 0;
    PUSH(d->scope, d->line, from.state.at);
    point_list out = {0};
    if (zoned_leg_between(p, from.state, to, p->limit, ZONED_LEG_STEPS, &out).end.node == NONE) {
        return;
    }
    APPEND(d->scope, d->line, out);
    scope_free(p->scope, out.items);
    for (int32_t i = d->line.count - 2; i >= 0; i--) {
        point again = d->line.items[i];
        PUSH(d->scope, d->line, again);
    }
    PUSH(d->scope, d->line, course_at(c, from.next)->state.at);
    if (!course_allows(c, best.item, from.next, d->line.items, d->line.count)) {
        return;
    }
    double bare = c->tally->bare;
    course_replace(c, best.item, from.next, d->line.items, d->line.count);
    if (!d->is_a_must && d->price * (bare - c->tally->bare) < cost) {
        course_replace(c, best.item, from.next, (point[]){from.state.at, LAST(d->line)}, 2);
        course_set_working(c, best.item, from.is_working);
    }
}

static void reach_for(detourer *d, vec aim) {
    course *c = d->course;
    d->aim = aim;
    d->near = (probe){aim, aim, INFINITY};
    d->near_count = 0;
    box_tree_visit(&d->steps, &d->near, note_steps, d);
    detour best = {.first = NONE, .cost = d->is_a_must ? INFINITY : 0};
    point deepest = nearest_in_reach(d);
    bool is_seen = false; /* whether a step leads straight there */
    for (int32_t k = 0; k < d->near_count && (k < 2 || (d->is_a_must && best.first == NONE)); k++) {
        heap_entry step = d->nearest[k];
        int32_t next = course_at(c, step.item)->next;
        vec foot = nearest_on_segment(aim, position(c, step.item), position(c, next));
        bool is_near =
            step.key <= c->job->spacing / 2 + TOOL_SLACK && is_in_view(d, step.item, foot);
        if (!is_near && !course_at(c, step.item)->is_working && !d->is_a_must) {
            continue;
        }
        course_set_working(c, step.item, true);
        if (is_near) {
            return;
        }
        is_seen |=
            mesh_first_contact(c->job->planner->space->mesh, foot, vec_of(deepest), 1) == INFINITY;
        point tips[3] = {deepest, standing(d, foot, 0), standing(d, foot, 0.5)};
        bool is_far = step.key > c->job->spacing / 2 && tool_sees(c->tally->tool, foot, aim);
        try_leaving(d, step, tips, is_far ? 3 : 1, &best);
    }
    if (best.first != NONE) {
        course_replace(c, best.first, best.last, best.at, best.count);
    } else if (d->is_a_must || !is_seen) {
        go_round(d, deepest);
    }
}

void detours_that_pay(course *c, double price, double enough) {
    detourer d = detourer_open(c, price);
    d.may_move = true;
    scanlines *tally = c->tally;
    span_list bare = {0};
    int32_t stride = (int32_t)greater(c->job->spacing / 3 / tally->pitch, 1);
    for (int32_t line = 0;
         line < tally->count && tally->bare > enough && !budget_expired(&c->planner->budget);
         line += stride) {
        scanlines_bare_on(tally, line, &bare);
        for (int32_t k = 0; k < bare.count; k++) {
            const span *s = &bare.items[k];
            if ((s->to - s->from) * price > LEAST_DETOUR_GAIN * c->job->spacing) {
                reach_for(&d, scanlines_global(tally, (s->from + s->to) / 2, s->y));
            }
        }
    }
    scope_free(tally->scope, bare.items);
    detourer_close(&d);
}

static vec centroid(const mesh *m, int32_t triangle) {
    const mesh_edge *e = &m->edges[3 * triangle];
    return vec_between(vec_of(e[0].apex), vec_between(vec_of(e[1].apex), vec_of(e[2].apex), 0.5),
                       2.0 / 3);
}

void detours_to_largest(course *c, const mesh *left, double area) {
    detourer d = detourer_open(c, MOST_PRICE);
    d.is_a_must = true;
    heap largest = {0};
    for (int32_t t = 0; t < left->triangle_count; t++) {
        heap_push(d.scope, &largest, -triangle_area(left, t), t);
    }
    while (largest.count > 0 && area > 0 && !budget_expired(&c->planner->budget)) {
        heap_entry next = heap_pop(&largest);
        reach_for(&d, centroid(left, next.item));
        area += next.key;
    }
    detourer_close(&d);
}

void detours_to_all(course *c, const mesh *left, bool may_move) {
    detourer d = detourer_open(c, MOST_PRICE);
    d.is_a_must = true;
    d.may_move = may_move;
    for (int32_t i = 0; i < left->corner_count && !budget_expired(&c->planner->budget); i++) {
        reach_for(&d, vec_of(left->corners[i].at));
    }
    for (int32_t t = 0; t < left->triangle_count && !budget_expired(&c->planner->budget); t++) {
        reach_for(&d, centroid(left, t));
    }
    detourer_close(&d);
}
