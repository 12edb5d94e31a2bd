/* Tours through goals that are repeated, or lie in clusters. */
#include "support/clock.h"
#include "support/plans.h"

#include <limits.h>
#include <math.h>

enum { PLACES = 6, READINGS = 6000 };

typedef struct task {
    const scene *scene;
    const tether_map *map;
    tether_point places[PLACES];
    tether_request request;
    const tether_result *plan; /* through the places alone; proven */
} task;

/* Among pillars, with any finish and either task. Each place has this much room around it. */
static void draw_task(scope *s, uint64_t *random, task *t, double room) {
    do {
        t->scene = keep_scene(s, scene_pillars(random, 5, 4, 2));
        t->map = keep_map(s, scene_map(t->scene));
        for (int i = 0; i < PLACES; i++) {
            t->places[i] = scene_point(t->scene, random, room + 0.4);
        }
        tether_request *r = &t->request;
        *r = request_for(random_below(random, 3) ? TETHER_TASK_TTSP : TETHER_TASK_TMV,
                         scene_point(t->scene, random, 0.4), 3 * t->scene->size);
        r->robot_radius = 0.3 * random_below(random, 2);
        r->finish = (tether_finish)random_below(random, 4);
        r->target = (tether_pose){.kind = TETHER_POSE_POINT,
                                  .position = scene_point(t->scene, random, 0.4)};
        r->goals = t->places;
        r->goal_count = PLACES;
        r->time_limit_ms = 1000;
        t->plan = solve_unlisted(s, t->map, r);
    } while (!t->plan->optimal);
}

static tether_point on_circle(tether_point centre, double radius, double turns) {
    return (tether_point){centre.x + radius * cos(2 * M_PI * turns),
                          centre.y + radius * sin(2 * M_PI * turns)};
}

/* The clock stands still for so many readings, and then time is up. */
static const tether_result *solve_through(scope *s, const task *t, const tether_point *goals,
                                          size_t count, long readings) {
    tether_request r = t->request;
    r.goals = goals;
    r.goal_count = count;
    clock_jump_after(readings, 1000);
    const tether_result *plan = solve_unlisted(s, t->map, &r);
    assert_sound_plan(t->scene, &r, plan);
    bool *seen = NEW_ZEROED(s, bool, count);
    for (size_t i = 0; i < count; i++) {
        size_t index = plan->legs[i]->goal;
        ck_assert(index < count && !seen[index] && (r.task == TETHER_TASK_TTSP || index == i));
        seen[index] = true;
        tether_point at = plan->legs[i]->end->position;
        ck_assert_double_lt(hypot(at.x - goals[index].x, at.y - goals[index].y), 1e-5);
    }
    ck_assert_uint_eq(plan->leg_count, count + (r.finish != TETHER_FINISH_LAST_GOAL));
    return plan;
}

SCOPED_TEST(repeated_goals_keep_the_proof_of_the_distinct_ones) {
    enum { TIMES = 20, GOALS = PLACES * TIMES };
    task t;
    draw_task(s, random, &t, 0);
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        goals[i] = t.places[t.request.task == TETHER_TASK_TMV ? i / TIMES : i % PLACES];
    }
    const tether_result *plan = solve_through(s, &t, goals, GOALS, LONG_MAX);
    ck_assert(plan->optimal);
    ck_assert_double_eq_tol(plan->length, t.plan->length, 1e-6);
}

SCOPED_TEST(a_given_order_comes_back_to_a_goal_and_each_repeat_is_skipped) {
    const tether_point goals[] = {{5, 1}, {5, 1}, {29, 29}, {29, 29}, {2, 1}, {5, 1}};
    tether_request r = request_for(TETHER_TASK_TMV, (tether_point){1, 1}, 10);
    r.goals = goals;
    r.goal_count = COUNT(goals);
    r.skip_unreachable = true;
    const tether_result *plan = must_solve(s, room_with(s, NULL, 0), &r);
    ck_assert_double_eq_tol(plan->length, 4 + 3 + 3 + 4, 1e-6);
    ck_assert_uint_eq(plan->leg_count, 5);
    ck_assert_uint_eq(plan->skipped_count, 2);
    for (size_t i = 0; i < 2; i++) {
        ck_assert_uint_eq(plan->skipped[i]->goal, 2 + i);
        ck_assert_double_eq_tol(plan->skipped[i]->required_tether_length, 28 * sqrt(2), 1e-5);
    }
}

/* Each place gets a ring of its own size and number, so a loop at each stop is a valid tour. No
 * tour is shorter than that of the places by more than the way to each ring and back. */
SCOPED_TEST(clusters_cost_little_more_than_their_centres) {
    enum { MOST = 60 };
    task t;
    draw_task(s, random, &t, 0.2);
    tether_point goals[PLACES * MOST];
    size_t count = 0;
    double radii = 0;
    for (int i = 0; i < PLACES; i++) {
        int size = i % 3 ? 20 + random_below(random, MOST - 20) : 1 + random_below(random, 4);
        double radius = 0.2 * pow(0.01, random_unit(random));
        for (int k = 0; k < size; k++) {
            goals[count++] = on_circle(t.places[i], radius, (double)k / size);
        }
        radii += radius;
    }
    const tether_result *plan = solve_through(s, &t, goals, count, READINGS);
    ck_assert_double_le(plan->length, t.plan->length + (2 + 2 * M_PI) * radii);
    ck_assert_double_ge(plan->lower_bound, t.plan->length - 2 * radii - 1e-5);
}

SCOPED_TEST(clusters_within_clusters_do_too) {
    enum { PARTS = 7, EACH = 8, GOALS = PLACES * PARTS * EACH };
    const double outer = 0.3, inner = 0.002;
    task t;
    draw_task(s, random, &t, outer + inner);
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        int part = i / EACH;
        goals[i] = on_circle(on_circle(t.places[part / PARTS], outer, (double)part / PARTS), inner,
                             (double)i / EACH);
    }
    const tether_result *plan = solve_through(s, &t, goals, GOALS, READINGS);
    double radii = PLACES * (outer + PARTS * inner);
    ck_assert_double_le(plan->length, t.plan->length + (2 + 2 * M_PI) * radii);
    ck_assert_double_ge(plan->lower_bound, t.plan->length - 2 * radii);
}

/* Three clusters lie across a wall from (10, 15) to the room's side. The tour goes along one face
 * and back, and then along the other: 2 * (9 + 2 * 18), and a little in each half of a cluster. */
SCOPED_TEST(a_wall_splits_a_cluster) {
    enum { EACH = 40, GOALS = 3 * EACH };
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        goals[i] = (tether_point){16 + 6 * (i % 3) + 0.05 * random_unit(random),
                                  15 + (i % 2 ? 1 : -1) * (0.02 + 0.05 * random_unit(random))};
    }
    tether_request r = request_for(TETHER_TASK_TTSP, (tether_point){1, 15}, 100);
    r.goals = goals;
    r.goal_count = GOALS;
    r.time_limit_ms = 1000;
    clock_jump_after(READINGS, 1000);
    const tether_result *plan = solve_unlisted(
        s, room_with(s, &LINE({10, 14.99}, {30, 14.99}, {30, 15.01}, {10, 15.01}), 1), &r);
    ck_assert_double_lt(plan->length, 91.5);
    ck_assert_double_gt(plan->lower_bound, 90);
}

/* Sixteen goals with few states can be proven from their lists. The cable is just too short for
 * the tour that a longer one takes, so it often ends between the two goals of a pair. */
SCOPED_TEST(the_centres_bound_is_under_the_optimum_whenever_time_is_up) {
    enum { GOALS = 16 };
    task t = {.scene = keep_scene(s, scene_pillars(random, 2, 8, 1))};
    t.map = keep_map(s, scene_map(t.scene));
    tether_point goals[GOALS];
    tether_request *r = &t.request;
    for (tether_error error = {.status = TETHER_UNREACHABLE}; error.status != TETHER_OK;) {
        for (int i = 0; i < GOALS; i += 2) {
            goals[i] = scene_point(t.scene, random, 0.7);
            goals[i + 1] = on_circle(goals[i], 0.4, random_unit(random));
        }
        *r = request_for(random_below(random, 2) ? TETHER_TASK_TTSP : TETHER_TASK_TMV,
                         scene_point(t.scene, random, 0.3),
                         (0.8 + 0.4 * random_unit(random)) * t.scene->size);
        r->robot_radius = 0.2 * random_below(random, 2);
        r->allow_self_crossing = random_below(random, 2);
        r->finish = (tether_finish)random_below(random, 4);
        r->target =
            (tether_pose){.kind = TETHER_POSE_POINT, .position = scene_point(t.scene, random, 0.3)};
        r->goals = goals;
        r->goal_count = GOALS;
        t.plan = try_solve(s, t.map, r, &error);
        if (error.status == TETHER_OK) {
            r->tether_length = t.plan->max_paid_out - 0.01;
            t.plan = try_solve(s, t.map, r, &error);
        }
    }
    ck_assert(t.plan->optimal);
    r->time_limit_ms = 1000;
    for (long readings = 1 + random_below(random, 4); readings < 30000; readings *= 4) {
        const tether_result *plan = solve_through(s, &t, goals, GOALS, readings);
        ck_assert_double_le(plan->lower_bound, t.plan->length + 1e-5);
        ck_assert_double_ge(plan->length, t.plan->length - 1e-5);
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, repeated_goals_keep_the_proof_of_the_distinct_ones, 0, seeds(12));
    tcase_add_test(tests, a_given_order_comes_back_to_a_goal_and_each_repeat_is_skipped);
    tcase_add_loop_test(tests, clusters_cost_little_more_than_their_centres, 0, 12);
    tcase_add_loop_test(tests, clusters_within_clusters_do_too, 0, 4);
    tcase_add_test(tests, a_wall_splits_a_cluster);
    tcase_add_loop_test(tests, the_centres_bound_is_under_the_optimum_whenever_time_is_up, 0,
                        seeds(16));
}
