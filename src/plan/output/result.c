#include "plan/output/result.h"

#include "geometry/self_crossing.h"
#include "plan/output/arc_trim.h"

static tether_point end_point(const planner *p, point at) {
    for (int32_t i = 0; i < p->given.count; i++) {
        if (point_equal(p->given.items[i].at, at)) {
            return p->given.items[i].exactly;
        }
    }
    return frame_to_world(&p->map->frame, vec_of(at));
}

/* Leaves out corners that the line only grazes. */
tether_line result_line(planner *p, const point *points, int32_t count) {
    tether_point *line = NEW(p->output, tether_point, count);
    size_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        if (i == 0 || i == count - 1) {
            line[kept++] = end_point(p, points[i]);
        } else if (orient(points[i - 1], points[i], points[i + 1]) != 0) {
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

const tether_state *result_state(planner *p, lift cable) {
    bend_list *line = &p->configs.line;
    cover_taut_line(p->scope, p->configs.cables, cable, line);
    point *points = NEW(p->scope, point, line->count);
    for (int32_t i = 0; i < line->count; i++) {
        points[i] = line->items[i].at;
    }
    tether_state *state = NEW(p->output, tether_state, 1);
    state->tether = result_line(p, points, line->count);
    state->position = state->tether.points[state->tether.count - 1];
    state->paid_out = paid_out(p, cover_distance(p->configs.cables, cable));
    state->self_crossing = line_crosses_itself(&p->budget, p->map->mesh, line);
    scope_free(p->scope, points);
    return state;
}

static void join_paths(planner *p) {
    tether_result *r = p->result;
    size_t count = 1;
    for (size_t i = 0; i < r->leg_count; i++) {
        count += r->legs[i]->path.count - 1;
    }
    tether_point *points = NEW(p->output, tether_point, count);
    r->path = (tether_line){points, count};
    *points++ = r->start->position;
    for (size_t i = 0; i < r->leg_count; i++) {
        for (size_t k = 1; k < r->legs[i]->path.count; k++) {
            *points++ = r->legs[i]->path.points[k];
        }
    }
}

void result_plan(planner *p, lift start, const leg_end *ends, int32_t count, double bound) {
    tether_result *r = p->result;
    tether_leg *legs = NEW(p->output, tether_leg, count);
    const tether_leg **leg_list = NEW(p->output, const tether_leg *, count);
    lift from = start, cable = config_cable(&p->configs, start);
    r->start = r->end = result_state(p, cable);
    r->max_paid_out = r->start->paid_out;
    point_list path = {0};
    double taut_length = 0;
    for (int32_t i = 0; i < count; from = ends[i++].state) {
        path.count = 0;
        PUSH(p->scope, path, from.at);
        taut_length += funnel_shorten(&p->funnel, &p->configs.paths, from, ends[i].state, &path);
        if (config_cover_is_disc(&p->configs)) {
            r->max_paid_out = greater(r->max_paid_out, paid_out(p, trim_arcs(p, cable, &path)));
        }
        cable = config_cable(&p->configs, ends[i].state);
        r->end = result_state(p, cable);
        legs[i] = (tether_leg){ends[i].goal == NONE ? TETHER_NO_GOAL : (size_t)ends[i].goal,
                               planner_to_world(p, polyline_length(path.items, path.count)),
                               result_line(p, path.items, path.count), r->end};
        leg_list[i] = &legs[i];
        r->length += legs[i].length;
        r->max_paid_out = greater(r->max_paid_out, r->end->paid_out);
    }
    r->legs = leg_list;
    r->leg_count = (size_t)count;
    /* The one place that decides `optimal`. */
    ASSERT(bound == INFINITY || bound <= taut_length + ROUNDING);
    r->optimal = bound >= taut_length - ROUNDING;
    r->lower_bound =
        r->optimal ? r->length : lesser(planner_to_world(p, greater(bound, 0)), r->length);
    join_paths(p);
}
