/* What the moat bound rests on: the wavefront's levels, and that its Reeb graph stretches no path.
 */
#include "base/clock.h"
#include "base/sort.h"
#include "geometry/mesh/locate.h"
#include "geometry/mesh/walk.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/tour/moats/reeb.h"
#include "support/clock.h"
#include "support/plans.h"

#include <limits.h>

/* The first few sites send out fronts. The others begin too high for that, and only measure. */
enum { MOST_SOURCES = 12, SITES = 80 };
static const double TOO_HIGH = 1e12;

typedef struct survey {
    const mesh *mesh;
    place sites[SITES];
    double levels[SITES];
    double distances[SITES][SITES]; /* around the obstacles */
} survey;

static const mesh *draw_mesh(scope *s, uint64_t *random) {
    int kind = random_below(random, 4);
    const scene *drawn = keep_scene(s, kind == 0   ? scene_lattice(random, 10)
                                       : kind == 1 ? scene_cells(random, 14)
                                       : kind == 2 ? scene_random(random, 8)
                                                   : scene_pillars(random, 3, 8, 0));
    tether_request r = request_for(TETHER_TASK_OUTLINE, (tether_point){0, 0}, 1000);
    r.robot_radius = random_below(random, 6) == 0 ? drawn->size / 80 : 0;
    r.tolerance = r.robot_radius / 4;
    planner *p = report_open(planner_open(s, keep_map(s, scene_map(drawn)), &r));
    planner_prepare(p);
    return p->space->mesh;
}

/* A vertex of a triangle, a point along an edge or on to the next corner's line, or any point. */
static point draw_point(const mesh *m, uint64_t *random, int32_t edge) {
    vec a = vec_of(mesh_origin(m, edge)), b = vec_of(mesh_destination(m, edge));
    switch (random_below(random, 4)) {
    case 0:
        return mesh_origin(m, edge);
    case 1:
        return point_nearest(vec_between(a, b, 0.25 * random_below(random, 7)));
    default:
        return point_nearest(vec_between(vec_between(a, b, random_unit(random)),
                                         vec_of(m->edges[edge].apex), random_unit(random)));
    }
}

static void draw_sites(survey *v, uint64_t *random) {
    const mesh *m = v->mesh;
    int32_t component = m->components[random_below(random, m->triangle_count)];
    for (int32_t i = 0; i < SITES;) {
        int32_t edge = random_below(random, 3 * m->triangle_count);
        point at = draw_point(m, random, edge);
        place site = point_equal(at, mesh_origin(m, edge)) ? (place){at, edge / 3}
                                                           : mesh_locate(m, at, component);
        if (site.triangle != NONE && m->components[site.triangle] == component) {
            v->sites[i++] = site;
        }
    }
}

/* Floyd and Warshall's algorithm, over the sites and convex corners that see each other. */
static void measure_distances(scope *s, survey *v) {
    size_t count = SITES + (size_t)v->mesh->convex_count;
    place *places = NEW(s, place, count);
    double *between = NEW(s, double, count *count);
    walker w = {.scope = s, .mesh = v->mesh};
    for (size_t a = 0; a < count; a++) {
        places[a] = a < SITES ? v->sites[a] : mesh_corner_place(v->mesh, (int32_t)(a - SITES));
        for (size_t b = 0; b <= a; b++) {
            between[a * count + b] = between[b * count + a] =
                walk_to_place(&w, places[a], places[b]) ? point_distance(places[a].at, places[b].at)
                                                        : INFINITY;
        }
    }
    for (size_t via = SITES; via < count; via++) {
        for (size_t a = 0; a < count; a++) {
            double *from = &between[a * count], first = from[via];
            for (size_t b = 0; b < count && first < INFINITY; b++) {
                from[b] = lesser(from[b], first + between[via * count + b]);
            }
        }
    }
    for (size_t a = 0; a < SITES; a++) {
        for (size_t b = 0; b < SITES; b++) {
            v->distances[a][b] = between[a * count + b];
        }
    }
}

/* Bellman and Ford's algorithm. Edges come by level, so sweeps up and down soon settle. */
static double *distances_in(scope *s, const steiner_problem *graph, int32_t from) {
    double *distances = NEW(s, double, graph->node_count);
    for (int32_t node = 0; node < graph->node_count; node++) {
        distances[node] = node == from ? 0 : INFINITY;
    }
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int32_t i = 0; i < 2 * graph->edges.count; i++) {
            int up = i < graph->edges.count;
            const steiner_edge *e = &graph->edges.items[up ? i : 2 * graph->edges.count - 1 - i];
            if (distances[e->ends[!up]] + e->length < distances[e->ends[up]]) {
                distances[e->ends[up]] = distances[e->ends[!up]] + e->length;
                has_changed = true;
            }
        }
    }
    return distances;
}

static void assert_true_levels(const survey *v, const wavefront *front) {
    for (int32_t i = 0; i < SITES; i++) {
        double level = INFINITY;
        for (int32_t source = 0; source < SITES; source++) {
            level = lesser(level, v->levels[source] + v->distances[source][i]);
        }
        ck_assert_double_eq_tol(lesser(front->sites[i].level, front->top),
                                lesser(level, front->top), LENGTH_NOISE);
    }
}

/* The terminals are the sites under the top, by their whole levels. */
static void assert_no_stretch(scope *s, budget *allowance, const survey *v,
                              const wavefront *front) {
    steiner_problem graph = reeb_build(s, allowance, front).graph;
    uint32_t levels[SITES];
    for (int32_t i = 0; i < SITES; i++) {
        levels[i] = (uint32_t)lesser(front->sites[i].level, UINT32_MAX);
    }
    const int32_t *sites = sort_order(s, levels, SITES);
    double stretch = 0;
    for (int32_t a = 0; a < graph.terminals.count; a++) {
        const double *distances = distances_in(s, &graph, graph.terminals.items[a]);
        for (int32_t b = 0; b < a; b++) {
            stretch = greater(stretch, distances[graph.terminals.items[b]] -
                                           v->distances[sites[a]][sites[b]]);
        }
    }
    ck_assert_double_le(stretch, 2 * REEB_ROUNDING);
}

SCOPED_TEST(levels_are_distances_and_the_reeb_graph_stretches_no_path) {
    survey *v = NEW(s, survey, 1);
    v->mesh = draw_mesh(s, random);
    draw_sites(v, random);
    measure_distances(s, v);
    for (int round = 0; round < 6; round++) {
        int32_t sources = 1 + random_below(random, MOST_SOURCES);
        for (int32_t i = 0; i < SITES; i++) {
            v->levels[i] = i < sources ? (round % 2) * 1e8 * random_unit(random) : TOO_HIGH;
        }
        budget b = {.scope = s, .deadline_ms = clock_ms() + 1e6};
        clock_jump_after(round == 0 ? random_below(random, 30) : LONG_MAX, 1e7);
        double top = round < 4 ? 4e9 : 3e8 * random_unit(random);
        wavefront front = wavefront_grow(s, &b, v->mesh, v->sites, v->levels, SITES, top);
        ck_assert(round == 0 || front.top >= top);
        assert_true_levels(v, &front);
        assert_no_stretch(s, &b, v, &front);
        clock_restore();
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, levels_are_distances_and_the_reeb_graph_stretches_no_path, 0,
                        seeds(200));
}
