/* Annealing and the moat bound, on tasks small enough to solve by other means. */
#include "plan/core/rules.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/state/points/anchor.h"
#include "plan/tour/exact/lists.h"
#include "plan/tour/long_tour.h"
#include "plan/tour/pools/ups.h"
#include "support/brute.h"
#include "support/clock.h"
#include "support/plans.h"
#include "support/threads.h"

#include <limits.h>

enum { BRUTE_GOALS = 4, PROVEN_GOALS = 7, MANY_GOALS = 40, MAX_DRAWS = 200 };

typedef struct task {
    const scene *scene;
    const tether_map *map;
    tether_point points[1 + MANY_GOALS]; /* the anchor first */
    tether_request request;
    const tether_result *plan;
} task;

static scene draw_scene(uint64_t *random, double *radius) {
    int kind = random_below(random, 4);
    scene drawn = kind == 0   ? scene_lattice(random, 8)
                  : kind == 1 ? scene_cells(random, 10)
                  : kind == 2 ? scene_random(random, 6)
                              : scene_pillars(random, 2, 8, 1);
    *radius = kind > 0 && random_below(random, 2) ? drawn.size / 50 : 0;
    return drawn;
}

/* Every goal is in reach of a cable of about this many sides of the scene. */
static void draw_task(scope *s, uint64_t *random, task *t, int goals, double cable) {
    tether_error error = {.status = TETHER_UNREACHABLE};
    for (int draws = 0; error.status != TETHER_OK || has_warning(t->plan, "ambiguous_point");
         draws++) {
        ck_assert_int_lt(draws, MAX_DRAWS);
        double radius = 0;
        t->scene = keep_scene(s, draw_scene(random, &radius));
        t->map = keep_map(s, scene_map(t->scene));
        for (int i = 0; i <= goals; i++) {
            t->points[i] = scene_point(t->scene, random, 1.1 * radius);
        }
        t->request = request_for(TETHER_TASK_TTSP, t->points[0], cable * t->scene->size);
        t->request.robot_radius = radius;
        t->request.goals = t->points + 1;
        t->request.goal_count = (size_t)goals;
        t->request.allow_self_crossing = random_below(random, 3) != 0;
        t->request.time_limit_ms = goals <= PROVEN_GOALS ? 60000 : 0;
        t->plan = try_solve(s, t->map, &t->request, &error);
    }
}

typedef struct annealed {
    double length, bound;
} annealed;

/* From home to the first goal's shortest state if `ends_away`, with no other phase. The clock stops
 * it after that many readings. */
static annealed anneal_alone(scope *s, const task *t, bool ends_away, long readings) {
    planner *p = report_open(planner_open(s, t->map, &t->request));
    p->request.time_limit_ms = 1000;
    clock_jump_after(LONG_MAX, 0);
    planner_prepare(p);
    anchor_place(p);
    int32_t count = (int32_t)t->request.goal_count;
    goal *goals = snap_goals(p);
    list_goals(p, goals, count, 0, INFINITY);
    lift home = cover_origin(&p->configs.paths);
    pools *all = pools_open(p, goals, count, home,
                            ends_away ? config_set_lift(p, goals[0].set, 0) : home, ups_cost);
    tour best = tour_open(s, &all->gtsp);
    for (int32_t set = 1; set <= count; set++) {
        pools_import(all, set, goals[set - 1].set, 1);
        tour_insert(&all->gtsp, &best, set, set, all->sets[set].items[0]);
    }
    clock_jump_after(readings, 1e6);
    double bound = anneal_tour(all, &best, &(annealing){.wants_bound = true});
    clock_restore();
    for (int32_t i = 1; i <= count; i++) {
        ck_assert(planner_admits(p, all->all.items[best.visits[i].node].state));
    }
    ck_assert_double_le(bound, best.length);
    return (annealed){planner_to_world(p, best.length), planner_to_world(p, bound)};
}

SCOPED_TEST(the_moat_bound_is_under_the_brute_force_optimum) {
    task t;
    brute *b = NULL;
    double optimum = INFINITY;
    while (optimum == INFINITY) {
        draw_task(s, random, &t, BRUTE_GOALS, 1.3);
        b = brute_open(s, t.scene,
                       (brute_setting){t.points, 1 + BRUTE_GOALS, t.request.tether_length,
                                       1.06 * t.request.robot_radius, NULL});
        optimum =
            b ? brute_solve(b, (brute_task){.first_goal = 1, .goal_count = BRUTE_GOALS}) : INFINITY;
    }
    ck_assert_double_le(anneal_alone(s, &t, false, LONG_MAX).bound, optimum + BRUTE_NOISE);
    for (long readings = 0; readings < 60; readings += 1 + readings / 4) {
        ck_assert_double_le(anneal_alone(s, &t, false, readings).bound, optimum + BRUTE_NOISE);
    }
}

/* With a long cable the optimum is as near to the bound as it gets. */
SCOPED_TEST(annealing_and_the_bound_enclose_a_proven_tour) {
    task t;
    draw_task(s, random, &t, PROVEN_GOALS, random_below(random, 2) ? 1.1 : 2);
    ck_assert(t.plan->optimal);
    annealed found = anneal_alone(s, &t, false, LONG_MAX);
    double noise = 1e-6 * t.scene->size + t.request.robot_radius / 20;
    ck_assert(found.bound <= t.plan->length + noise && found.bound >= 0.6 * t.plan->length);
    ck_assert(found.length >= t.plan->length - noise && found.length <= 1.02 * t.plan->length);
}

/* anneal_alone() holds each bound under its own tour, which is all but optimal. */
SCOPED_TEST(the_bound_holds_for_many_goals_and_another_end) {
    task t;
    draw_task(s, random, &t, MANY_GOALS, 3);
    ck_assert_double_gt(anneal_alone(s, &t, random_below(random, 2), 2000).bound, 0);
}

/* Without a cable the tour would be one lap of 112. It must turn back instead, and skips one of the
 * sixteen gaps of 7. */
SCOPED_TEST(a_ring_corridor_counts_twice) {
    tether_point goals[16];
    for (int i = 0; i < 16; i++) {
        double along = 1 + 7 * (i % 4);
        const tether_point sides[] = {{along, 1}, {29, along}, {30 - along, 29}, {1, 30 - along}};
        goals[i] = sides[i / 4];
    }
    tether_request r = request_for(TETHER_TASK_TTSP, goals[0], 1000);
    r.goals = goals + 1;
    r.goal_count = 15;
    r.time_limit_ms = 1000;
    const tether_result *plan = solve_unlisted(
        s, room_with(s, &LINE({1.5, 1.5}, {28.5, 1.5}, {28.5, 28.5}, {1.5, 28.5}), 1), &r);
    ck_assert(plan->length > 200 && plan->length <= 210);
    ck_assert_double_gt(plan->lower_bound, 190);
}

SCOPED_TEST(every_finish_gives_a_valid_long_tour_on_any_threads) {
    task t;
    draw_task(s, random, &t, MANY_GOALS, 1.2);
    tether_request r = t.request;
    r.goal_count = MANY_GOALS - 2;
    r.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = t.points[MANY_GOALS - 1]};
    r.target = (tether_pose){.kind = TETHER_POSE_POINT, .position = t.points[MANY_GOALS]};
    r.finish = (tether_finish)random_below(random, 4);
    r.task = random_below(random, 4) ? TETHER_TASK_TTSP : TETHER_TASK_TMV;
    r.parallel_for = random_below(random, 2) ? spread_over_threads : NULL;
    r.context = &(int){3};
    r.time_limit_ms = 60;
    const tether_result *plan = must_solve(s, t.map, &r);
    assert_sound_plan(t.scene, &r, plan);
    bool seen[MANY_GOALS] = {false};
    for (size_t i = 0; i < r.goal_count; i++) {
        size_t index = plan->legs[i]->goal;
        ck_assert(index < r.goal_count && !seen[index] &&
                  (r.task == TETHER_TASK_TTSP || index == i));
        seen[index] = true;
    }
    ck_assert_uint_eq(plan->leg_count, r.goal_count + (r.finish != TETHER_FINISH_LAST_GOAL));
}

/* Takes the cable that a point robot would have at a point, so a disc's may be trapped. */
static tether_pose draw_laid_pose(scope *s, uint64_t *random, const task *t) {
    tether_point at = scene_point(t->scene, random, 1.1 * t->request.robot_radius);
    tether_request r = request_for(TETHER_TASK_TP, t->points[0], t->request.tether_length);
    r.goals = &at;
    r.goal_count = 1;
    tether_error error;
    const tether_result *plan = try_solve(s, t->map, &r, &error);
    return error.status == TETHER_OK ? pose_on(plan->end->tether) : (tether_pose){0};
}

/* Goals all but on top of its own make a tour a long one, and hardly change its optimum. */
SCOPED_TEST(nearly_repeated_goals_enclose_the_proven_tour_from_any_start) {
    enum { DISTINCT = 5, REPEATED = 20 };
    task t;
    tether_request r;
    tether_point wall[2];
    const tether_shape obstacle = {.kind = TETHER_SHAPE_LINE, .points = {wall, 2}};
    const tether_result *proven = NULL;
    for (tether_error error = {.status = TETHER_UNREACHABLE}; error.status != TETHER_OK;) {
        draw_task(s, random, &t, DISTINCT, 1.2);
        r = t.request;
        wall[0] = scene_point(t.scene, random, 0);
        wall[1] = scene_point(t.scene, random, 0);
        r.snap = 1e-6 * t.scene->size; /* a goal may be on a wall */
        r.obstacles = &obstacle;
        r.obstacle_count = (size_t)random_below(random, 2);
        r.start = draw_laid_pose(s, random, &t);
        r.target = draw_laid_pose(s, random, &t);
        r.finish = (tether_finish)random_below(random, 4);
        proven = try_solve(s, t.map, &r, &error);
    }
    ck_assert(proven->optimal);
    for (int i = DISTINCT; i < REPEATED; i++) {
        t.points[1 + i] = t.points[1 + i % DISTINCT];
        t.points[1 + i].x += i * 1e-8 * t.scene->size;
    }
    r.goal_count = random_below(random, 2) ? REPEATED : 15; /* too few to count as clusters */
    r.time_limit_ms = 1000;
    clock_jump_after(random_below(random, 3000), 1000);
    const tether_result *plan = solve_unlisted(s, t.map, &r);
    double noise = 3e-6 * t.scene->size;
    ck_assert_double_le(plan->lower_bound, proven->length + noise);
    ck_assert_double_ge(plan->length, proven->length - noise);
}

enum { CROWD = 600 };

/* Half of the goals are at each far corner of a pillar's room, or this near to it. */
static const tether_result *solve_crowds(scope *s, uint64_t *random, double spread,
                                         size_t memory_limit) {
    tether_point *goals = NEW(s, tether_point, CROWD);
    for (int i = 0; i < CROWD; i++) {
        goals[i] = (tether_point){25 + spread * random_unit(random),
                                  (i % 2 ? 5 : 25) + spread * random_unit(random)};
    }
    tether_request r = request_for(TETHER_TASK_TTSP, (tether_point){5, 5}, 1000);
    r.goals = goals;
    r.goal_count = CROWD;
    r.time_limit_ms = 1000;
    r.memory_limit = memory_limit;
    clock_jump_after(40000, 1e6);
    return solve_unlisted(s, room_with(s, &LINE({18, 9}, {21, 9}, {21, 12}, {18, 12}), 1), &r);
}

SCOPED_TEST(goals_at_one_point_count_as_one) {
    const tether_result *plan = solve_crowds(s, random, 0, 0);
    ck_assert_double_lt(plan->length, 80);
    ck_assert_double_gt(plan->lower_bound, 0.9 * plan->length);
}

/* The fronts within each crowd all touch, and those contacts do not fit. */
SCOPED_TEST(a_bound_without_room_leaves_a_short_tour_and_a_plain_bound) {
    const tether_result *plan = solve_crowds(s, random, 0.01, 6 << 20);
    ck_assert_double_lt(plan->length, 80);
    ck_assert_double_gt(plan->lower_bound, 55);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_moat_bound_is_under_the_brute_force_optimum, 0, seeds(60));
    tcase_add_loop_test(tests, annealing_and_the_bound_enclose_a_proven_tour, 0, seeds(100));
    tcase_add_loop_test(tests, the_bound_holds_for_many_goals_and_another_end, 0, seeds(20));
    tcase_add_test(tests, goals_at_one_point_count_as_one);
    tcase_add_test(tests, a_bound_without_room_leaves_a_short_tour_and_a_plain_bound);
    tcase_add_loop_test(tests, nearly_repeated_goals_enclose_the_proven_tour_from_any_start, 0,
                        seeds(40));
    tcase_add_test(tests, a_ring_corridor_counts_twice);
    tcase_add_loop_test(tests, every_finish_gives_a_valid_long_tour_on_any_threads, 0, seeds(32));
}
