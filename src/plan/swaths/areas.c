#include "plan/swaths/areas.h"

#include "base/clock.h"
#include "map/growing/offset.h"
#include "map/shapes/clip.h"
#include "plan/prepare/request_shapes.h"
#include "plan/swaths/tuning.h"

/* More than any other loops wind around one point, so that both can be read from one sum. */
enum { REGION_WEIGHT = 1 << 20 };

/* Where nothing may be left, a gap of this share of the width still may. It is more than twice what
 * the finer of the tool's polygons cuts off its circle. */
static const double LEAST_GAP = 2e-3;
enum { FINE_CORNERS = 64, COARSE_CORNERS = 32 };

/* Of the robot's radius, or of how much further the tool reaches if that is less. */
static const double NOTCH_DEPTH = 0.25;
enum { MOST_BRIDGED = 24 };

/* A swath counts once for each so many spacings of its length, which bounds the area. */
enum { LONG_SWATH = 100 };
/* In lattice units. A narrower swath would be mostly TOOL_SLACK. */
enum { LEAST_SPACING = 8192 };

const mesh *area_left(scope *s, const mesh *area, const tool *t, const ring_list *lines) {
    if (lines->count == 0) {
        return area;
    }
    segment_list loops = {0};
    mesh_add_walls(s, area, 1, &loops);
    for (int32_t i = 0; i < lines->count; i++) {
        tool_sweep_line(s, t, lines->items[i].items, lines->items[i].count, -1, &loops);
    }
    const mesh *left = mesh_wound_at_least(s, &loops, 1);
    scope_free(s, loops.items);
    return left;
}

const mesh *area_shrunk(scope *s, const budget *b, const mesh *area, double distance,
                        double tolerance) {
    budget own = *b;
    own.scope = s;
    return offset_mesh(s, &own, area, offset_shape_for(distance, tolerance)).mesh;
}

static const mesh *read_region(planner *p) {
    const tether_request *r = &p->request;
    if (r->region_count == 0) {
        return p->map->mesh;
    }
    circle_tolerance allowed = {.tolerance = LEAST_GAP * r->width * p->map->frame.scale};
    segment_list loops = request_shapes(p, "region", r->region, r->region_count, allowed, NULL);
    for (int32_t i = 0; i < loops.count; i++) {
        segment *e = &loops.items[i];
        *e = (segment){e->to, e->from, e->weight};
    }
    mesh_add_walls(p->scope, p->map->mesh, REGION_WEIGHT, &loops);
    return mesh_wound_at_least(p->scope, &loops, REGION_WEIGHT + 1);
}

static ring_list read_covered(planner *p) {
    ring_list lines = {0};
    for (size_t i = 0; i < p->request.covered_count; i++) {
        tether_line given = p->request.covered[i];
        vec_list points = {0};
        for (size_t k = 0; k < given.count; k++) {
            PUSH(p->scope, points, frame_project(&p->map->frame, given.points[k]));
        }
        point_list line = clip_to_lattice(p->scope, points, false);
        if (line.count > 0) {
            PUSH(p->scope, lines, line);
        }
    }
    return lines;
}

static tool tool_of_width(const coverage_job *job, double width) {
    const planner *p = job->planner;
    bool is_wide = width / 2 > p->space->radius + 1;
    return (tool){width / 2 + TOOL_SLACK,
                  job->narrowest > 4 * LEAST_GAP * width ? COARSE_CORNERS : FINE_CORNERS,
                  is_wide ? p->map->mesh : NULL};
}

static bool is_tip(const point *at) {
    return orient(at[-1], at[0], at[1]) < 0;
}

/* A wide tool sees into the notches of a scanned wall without the robot entering them. Bridging
 * those between two tips of walls saves most of the sweeping. */
static void bridge_notches(point_list *ring, double depth) {
    point *at = ring->items;
    int32_t kept = 0;
    for (int32_t from = 0, next = 1; from < ring->count; from = next++) {
        bool may_bridge = depth > 0 && from > 0 && from + 1 < ring->count &&
                          orient(at[kept - 1], at[from], at[from + 1]) < 0;
        for (int32_t to = from + 2; may_bridge && to + 1 < ring->count && to < from + MOST_BRIDGED;
             to++) {
            double most = depth * point_distance(at[from], at[to]);
            bool fits = is_tip(&at[to]);
            for (int32_t i = from + 1; i < to && fits; i++) {
                double aside = -(double)orient(at[from], at[to], at[i]);
                fits = aside >= 0 && aside < most;
            }
            next = fits ? to : next;
        }
        at[kept++] = at[from];
    }
    ring->count = kept;
}

/* The part of the region that a tool gets to. `rest` gets the other part, unless it is NULL. */
static const mesh *within_reach(const coverage_job *job, tool t, const mesh **rest) {
    scope *s = job->planner->scope, *scratch = scope_open(s);
    /* Far enough to meet the walls, and less far than a pass that is set in from the border. */
    t.radius -= INSET + 4;
    segment_list loops = {0};
    const mesh *room = job->ways->reach.mesh;
    double radius = job->planner->space->radius;
    ring_list rings = mesh_rings(scratch, room);
    for (int32_t i = 0; i < rings.count; i++) {
        bridge_notches(&rings.items[i],
                       t.walls ? lesser(t.radius - radius, radius) * NOTCH_DEPTH : 0);
        tool_sweep_ring(scratch, &t, room, rings.items[i], &loops);
    }
    mesh_add_walls(scratch, job->region, REGION_WEIGHT, &loops);
    const delaunay *d = overlay_build_crossing(scratch, &loops);
    const bool *in_both = overlay_wound_at_least(scratch, d, REGION_WEIGHT + 1);
    const mesh *reachable = mesh_within_border(s, d, in_both);
    if (rest) {
        bool *in_region = overlay_wound_at_least(scratch, d, REGION_WEIGHT / 2);
        for (int32_t edge = 0; edge < d->edges.count; edge++) {
            in_region[edge] &= !in_both[edge];
        }
        *rest = mesh_within_border(s, d, in_region);
    }
    scope_close(scratch);
    return reachable;
}

static void check_width(const planner *p) {
    const tether_map_info *map = &p->map->info;
    double extent = hypot(map->max.x - map->min.x, map->max.y - map->min.y);
    if (p->request.width > 2 * extent) {
        scope_fail(p->scope, TETHER_INVALID_REQUEST, "/width",
                   "A width of %g is over twice as much as the whole map, which is %.4g across. "
                   "Give it in the map's unit.",
                   p->request.width, extent);
    }
}

static void check_swath_count(const coverage_job *job) {
    const planner *p = job->planner;
    box bounds = mesh_bounds(job->reachable);
    double most = p->request.max_swaths ? (double)p->request.max_swaths : INFINITY;
    double least = greater(point_distance(bounds.min, bounds.max) / most,
                           sqrt(mesh_area(job->reachable) / LONG_SWATH / most));
    if (job->spacing < greater(least, LEAST_SPACING)) {
        scope_fail(p->scope, TETHER_TOO_LARGE, "/width",
                   "Swaths that are %g apart are too many for this area; the limit of %.0f allows "
                   "%.3g. Give width and overlap in the map's unit, or cover a smaller region.",
                   planner_to_world(p, job->spacing), most,
                   1.005 * planner_to_world(p, greater(least, LEAST_SPACING)));
    }
}

/* Dear turns raise it, or short swaths would never pay. */
static double least_price(const coverage_job *job) {
    double for_share = PRICE_FOR_SHARE / (1 - job->planner->request.min_share);
    double for_turns = turn_about_cost(job, JOIN_LENGTH) / ((JOIN_LENGTH + M_PI) * job->spacing);
    return clamp(for_share, LEAST_PRICE, MOST_LEAST_PRICE) * clamp(for_turns, 1, MOST_FOR_TURNS);
}

void areas_prepare(coverage_job *job) {
    planner *p = job->planner;
    const tether_request *r = &p->request;
    double scale = p->map->frame.scale, width = r->width * scale;
    check_width(p);
    job->spacing = (r->width - r->overlap) * scale;
    job->turn_cost = lesser(r->turn_cost * scale, 1e3 * LATTICE_LIMIT);
    job->narrowest = clamp(r->tolerance * scale, LEAST_GAP * width, job->spacing / 4);
    if (r->angle) {
        vec asked = {cos(*r->angle), sin(*r->angle)}, x_axis = p->map->frame.x_axis;
        job->heading = (vec){vec_dot(x_axis, asked), vec_cross(x_axis, asked)};
    }
    job->tool = tool_of_width(job, width);
    job->swath_tool = tool_of_width(job, job->spacing);
    job->region = read_region(p);
    if (job->region->triangle_count == 0) {
        scope_fail(p->scope, TETHER_UNREACHABLE, "/region",
                   "The region holds no floor: it is outside the map, inside obstacles or without "
                   "area. Give it in the map's coordinates.");
    }
    double began = clock_ms();
    job->reachable = within_reach(job, job->tool, &job->out_of_reach);
    job->measure_ms = clock_ms() - began;
    if (job->reachable->triangle_count == 0) {
        scope_fail(p->scope, TETHER_UNREACHABLE, r->region_count ? "/region" : "/tether_length",
                   "The tool reaches nothing of the region. Lengthen the cable or move the anchor; "
                   "/reach shows where the robot gets to.");
    }
    check_swath_count(job);
    ring_list covered = read_covered(p);
    job->swath_area = job->to_do = area_left(p->scope, job->reachable, &job->tool, &covered);
    job->may_leave = (1 - r->min_share) * mesh_area(job->reachable);
    job->uncertain = lesser(job->may_leave, MOST_IN_SMALL_GAPS * mesh_area(job->reachable));
    job->least_price = least_price(job);
    if (r->overlap > 0) {
        const mesh *nearer = within_reach(job, job->swath_tool, NULL);
        nearer = area_left(p->scope, nearer, &job->tool, &covered);
        job->swath_area = nearer->triangle_count > 0 ? nearer : job->to_do;
    }
}
