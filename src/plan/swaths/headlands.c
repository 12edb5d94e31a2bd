#include "plan/swaths/headlands.h"

#include "geometry/turning.h"
#include "plan/core/time_limit.h"
#include "plan/swaths/areas.h"
#include "plan/swaths/contour.h"
#include "plan/swaths/tuning.h"

typedef ARRAY(contour) contour_list;

/* A little less than asked, so that a strip of just that width keeps its middle line. */
static const mesh *shrunk(scope *s, const coverage_job *job, const mesh *m, double distance) {
    return area_shrunk(s, &job->planner->budget, m, distance - 2 * TOOL_SLACK, job->spacing / 40);
}

/* Where the tool is within the region, and the robot within its reach. */
static const mesh *outermost(scope *s, const coverage_job *job) {
    const planner *p = job->planner;
    const mesh *room = job->ways->reach.mesh;
    return job->region == p->map->mesh && job->spacing / 2 <= p->space->thickness
               ? room
               : mesh_common_part(s, room, shrunk(s, job, job->region, job->spacing / 2));
}

/* Unless it is asked for, a lap round a tiny island is not worth its turning. */
static contour_list contours_of(scope *s, const coverage_job *job, const mesh *m, bool is_asked) {
    contour_list contours = {0};
    ring_list rings = mesh_rings(s, m);
    for (int32_t i = 0; i < rings.count; i++) {
        contour c = contour_of(s, job, rings.items[i]);
        if (is_asked || c.area > 0 || c.extent > TINY_ISLAND * job->spacing) {
            PUSH(s, contours, c);
        }
    }
    return contours;
}

static double find_price(scope *s, const coverage_job *job, const contour_list *contours) {
    double low = job->least_price, high = greater(low, MOST_HEADLAND_PRICE);
    for (int i = 0; i < PRICE_BISECTIONS && job->may_leave > 0; i++) {
        double price = sqrt(low * high), lost = 0;
        for (int32_t k = 0; k < contours->count; k++) {
            lost += contour_straighten(s, job, &contours->items[k], price, NULL);
        }
        *(lost > HEADLAND_LOSS * job->may_leave ? &low : &high) = price;
    }
    return job->may_leave > 0 ? sqrt(low * high) : HEADLAND_PRICE_FOR_ALL;
}

/* A tour must be able to enter and leave a headland, since a whole lap would wind the cable. */
static void add_pieces(scope *s, double scale, point_list line, bool is_fixed, pass_list *passes) {
    double longest =
        lesser(HEADLAND_PIECE * scale, polyline_length(line.items, line.count) / LEAST_PIECES);
    double length = INFINITY;
    for (int32_t i = 1; i < line.count; i++) {
        vec a = vec_of(line.items[i - 1]), b = vec_of(line.items[i]);
        bool is_corner = i > 1 && angle_between(vec_minus(a, vec_of(line.items[i - 2])),
                                                vec_minus(b, a)) > HEADLAND_CORNER;
        int32_t parts = (int32_t)ceil(vec_distance(a, b) / (2 * longest));
        for (int32_t k = 0; k < parts; k++) {
            length += vec_distance(a, b) / parts;
            if (passes->count == 0 || length > longest || (is_corner && k == 0)) {
                PUSH(s, *passes, (pass){.is_fixed = is_fixed});
                PUSH(s, LAST(*passes).line, point_nearest(vec_between(a, b, (double)k / parts)));
                length = vec_distance(a, b) / parts;
            }
            PUSH(s, LAST(*passes).line, point_nearest(vec_between(a, b, (k + 1.0) / parts)));
        }
    }
}

headlands headlands_find(scope *s, const coverage_job *job) {
    size_t asked = job->planner->request.edge_passes;
    headlands found = {.price = job->least_price};
    scope *scratch = scope_open(s);
    const mesh *inside = outermost(scratch, job);
    for (size_t lap = 0; (lap == 0 || lap < asked) && inside->triangle_count > 0; lap++) {
        planner_check_time(job->planner);
        contour_list contours = contours_of(scratch, job, inside, lap < asked);
        found.price = lap == 0 ? find_price(scratch, job, &contours) : found.price;
        for (int32_t i = 0; i < contours.count; i++) {
            point_list line = {0};
            contour_straighten(
                scratch, job, &contours.items[i],
                lap < asked ? greater(MOST_HEADLAND_PRICE, found.price) : found.price, &line);
            const contour *c = &contours.items[i];
            bool is_late = lap >= asked && c->area < 0 && c->extent <= SMALL_ISLAND * job->spacing;
            add_pieces(s, job->spacing, line, lap < asked,
                       is_late ? &found.islands : &found.passes);
        }
        inside = lap + 1 < asked ? shrunk(scratch, job, inside, job->spacing) : inside;
    }
    contour_list along_walls = job->swath_tool.walls
                                   ? contours_of(scratch, job, job->ways->reach.mesh, true)
                                   : (contour_list){0};
    for (int32_t i = 0; i < along_walls.count; i++) {
        point_list line = {0};
        contour_straighten(scratch, job, &along_walls.items[i], LEAST_PRICE, &line);
        add_pieces(s, job->spacing * NARROW_PIECE, line, false, &found.narrows);
    }
    scope_close(scratch);
    return found;
}

/* Sweeps and appends a piece if what it gains, at this price, is worth more than `cost`. */
static void lay_if_worth(const coverage_job *job, const pass *piece, double price, double cost,
                         scanlines *tally, pass_list *passes) {
    double before = tally->bare;
    scanlines_sweep(tally, piece->line.items, piece->line.count, 1);
    if ((before - tally->bare) / job->spacing * price >
        cost + polyline_length(piece->line.items, piece->line.count)) {
        PUSH(tally->scope, *passes, *piece);
    } else {
        scanlines_sweep(tally, piece->line.items, piece->line.count, -1);
    }
}

void headlands_lay(const headlands *h, const coverage_job *job, bool all, scanlines *tally,
                   pass_list *passes) {
    for (int32_t i = 0; i < h->passes.count; i++) {
        const pass *piece = &h->passes.items[i];
        if (piece->is_fixed) {
            bool is_new = job->planner->request.covered_count == 0;
            lay_if_worth(job, piece, EDGE_PASS_PRICE, is_new ? -INFINITY : 0, tally, passes);
        } else if (all && tally->bare > leave_with_margin(job, LAYOUT_MARGIN)) {
            lay_if_worth(job, piece, h->price, 0, tally, passes);
        }
    }
}

double headlands_lay_rest(const headlands *h, const coverage_job *job, scanlines *tally,
                          pass_list *passes) {
    for (int32_t i = 0; i < h->islands.count && tally->bare > job->may_leave; i++) {
        lay_if_worth(job, &h->islands.items[i], h->price, turn_about_cost(job, 1), tally, passes);
    }
    double enough = job->may_leave + NARROWS_LEAVE * job->uncertain, price = LEAST_PRICE;
    while (h->narrows.count > 0 && tally->bare > enough && price < MOST_NARROW_PRICE) {
        price *= 3;
        for (int32_t i = 0; i < h->narrows.count && tally->bare > enough; i++) {
            lay_if_worth(job, &h->narrows.items[i], price, turn_about_cost(job, 0), tally, passes);
        }
    }
    return greater(price, h->price);
}
