/* The searches that do without lists, on maps small enough to list. */
#include "support/bounds.h"
#include "support/clock.h"

#include <math.h>

enum { GOALS = 6, SCENES = 200 };

typedef struct task {
    const scene *scene;
    const tether_map *map;
    tether_point points[GOALS + 1]; /* the goals, and where the robot starts */
    tether_request request;
    const tether_result *states;
} task;

static bool is_listable(const tether_result *states) {
    for (size_t i = 0; i < states->goal_count; i++) {
        if (states->goals[i]->count == 0 || states->goals[i]->count > 400 ||
            !states->goals[i]->complete) {
            return false;
        }
    }
    return true;
}

static void draw_task(scope *s, uint64_t *random, task *t) {
    do {
        bool has_pillars = random_below(random, 2);
        t->scene = keep_scene(s, has_pillars ? scene_pillars(random, 3, 2.5, 3)
                                             : scene_random(random, 10));
        t->map = keep_map(s, scene_map(t->scene));
        double size = t->scene->size, radius = random_below(random, 2) ? 0 : size / 60;
        for (int i = 0; i <= GOALS; i++) {
            t->points[i] = scene_point(t->scene, random, 1.1 * radius);
        }
        tether_point anchor = scene_point(t->scene, random, 1.1 * radius);
        t->request = request_for(TETHER_TASK_CONFIGURATIONS, anchor,
                                 size * (0.9 + 0.6 * random_unit(random)));
        t->request.robot_radius = radius;
        t->request.allow_self_crossing = random_below(random, 4) != 0;
        t->request.goals = t->points;
        t->request.goal_count = GOALS + 1;
        t->request.limit = 400;
        t->states = must_solve(s, t->map, &t->request);
    } while (!is_listable(t->states));
    const tether_goal_states *starts = t->states->goals[GOALS];
    t->request.start =
        pose_on(starts->states[random_below(random, (int32_t)starts->count)]->tether);
}

SCOPED_TEST(tp_matches_the_best_of_the_list) {
    task t;
    draw_task(s, random, &t);
    tether_request r = t.request;
    r.task = TETHER_TASK_TR;
    double best = INFINITY;
    for (size_t i = 0; i < t.states->goals[0]->count; i++) {
        r.target = pose_on(t.states->goals[0]->states[i]->tether);
        best = fmin(best, must_solve(s, t.map, &r)->length);
    }
    r.task = TETHER_TASK_TP;
    r.goal_count = 1;
    const tether_result *plan = must_solve(s, t.map, &r);
    assert_sound_plan(t.scene, &r, plan);
    ck_assert(plan->optimal);
    ck_assert_double_eq_tol(plan->length, best, 1e-6);
}

SCOPED_TEST(forbidding_crossings_only_filters_the_list) {
    task t;
    draw_task(s, random, &t);
    t.request.goal_count = 2;
    t.request.limit = 100000;
    t.request.allow_self_crossing = true;
    const tether_result *all = must_solve(s, t.map, &t.request);
    t.request.allow_self_crossing = false;
    const tether_result *simple = must_solve(s, t.map, &t.request);
    for (size_t g = 0; g < 2; g++) {
        size_t expected = 0;
        for (size_t i = 0; i < all->goals[g]->state_count; i++) {
            expected += !all->goals[g]->states[i]->self_crossing;
        }
        ck_assert(all->goals[g]->complete && simple->goals[g]->complete);
        ck_assert_uint_eq(simple->goals[g]->count, expected);
    }
}

SCOPED_TEST(a_short_list_is_the_head_of_the_whole) {
    task t;
    draw_task(s, random, &t);
    t.request.limit = 3;
    t.request.tether_length = 1e9;
    clock_jump_after(0, 0); /* on a slow machine, the time limit would cut the list short */
    const tether_result *few = must_solve(s, t.map, &t.request);
    clock_restore();
    for (size_t g = 0; g < GOALS; g++) {
        const tether_goal_states *whole = t.states->goals[g];
        for (size_t i = 0; i < 3 && i < whole->count; i++) {
            ck_assert_uint_gt(few->goals[g]->state_count, i);
            ck_assert_double_eq_tol(few->goals[g]->states[i]->paid_out, whole->states[i]->paid_out,
                                    1e-6);
        }
    }
}

static double unlisted_excess(scope *s, uint64_t *random) {
    task t;
    draw_task(s, random, &t);
    tether_request r = t.request;
    r.task = random_below(random, 2) ? TETHER_TASK_TMV : TETHER_TASK_TTSP;
    r.goal_count = GOALS;
    r.finish = (tether_finish)random_below(random, 3);
    r.start.kind = random_below(random, 2) ? TETHER_POSE_HOME : r.start.kind;
    const tether_result *exact = must_solve(s, t.map, &r);
    ck_assert(exact->optimal);
    r.time_limit_ms = 1000; /* the default amount of work */
    const tether_result *found = solve_unlisted(s, t.map, &r);
    assert_sound_plan(t.scene, &r, found);
    ck_assert_double_le(found->lower_bound, exact->length + 1e-5);
    ck_assert_double_ge(found->length, exact->length - 1e-5);
    return found->length / exact->length - 1;
}

/* The search is a heuristic, so a greater TEST_SCALE adds no scenes. */
SCOPED_TEST(unlisted_tours_find_the_optimum) {
    for (int i = 0; i < SCENES && i < seeds(SCENES); i++) {
        scope *one = scope_open(s);
        ck_assert_double_le(unlisted_excess(one, random), 1e-7);
        scope_close(one);
    }
}

/* With more goals than it takes at once, the round trip over triangles begins with a few. */
SCOPED_TEST(each_bound_is_under_the_optimum_of_the_lists) {
    task t;
    draw_task(s, random, &t);
    tether_point goals[GOALS + 4];
    for (size_t i = 0; i < COUNT(goals); i++) {
        goals[i] = t.points[i % (GOALS + 1)];
    }
    tether_request r = t.request;
    r.task = random_below(random, 3) ? TETHER_TASK_TTSP : TETHER_TASK_TMV;
    r.goals = goals;
    r.goal_count = random_below(random, 4) ? GOALS : COUNT(goals);
    r.finish = (tether_finish)random_below(random, 3);
    r.start.kind = random_below(random, 2) ? TETHER_POSE_HOME : r.start.kind;
    const tether_result *exact = must_solve(s, t.map, &r);
    ck_assert(exact->optimal);
    assert_true_bounds(t.map, &r, exact->length - 1e-5, exact->length + 1e-5, random);
}

SCOPED_TEST(more_cable_never_fails_a_tour) {
    const scene *forest = keep_scene(s, scene_pillars(random, 8, 1, 4));
    const tether_map *map = keep_map(s, scene_map(forest));
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        goals[i] = scene_point(forest, random, 0.6);
    }
    tether_request r = request_for(TETHER_TASK_TTSP, scene_point(forest, random, 0.6), 0);
    r.robot_radius = 0.5 * random_below(random, 2);
    r.goals = goals;
    r.time_limit_ms = 1000;
    const double lengths[] = {140, 200, 1e4, 1e300};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        r.tether_length = lengths[i];
        r.goal_count = GOALS;
        assert_sound_plan(forest, &r, must_solve(s, map, &r));
    }
}

SCOPED_TEST(a_tour_of_many_goals_visits_each_once) {
    enum { MANY = 120 };
    const scene *forest = keep_scene(s, scene_pillars(random, 6, 1, 4));
    tether_point goals[MANY];
    for (int i = 0; i < MANY; i++) {
        goals[i] = scene_point(forest, random, 0.6);
    }
    tether_request r =
        request_for(random_below(random, 2) ? TETHER_TASK_TTSP : TETHER_TASK_TMV, goals[0], 110);
    r.robot_radius = 0.5;
    r.goals = goals;
    r.goal_count = MANY;
    r.time_limit_ms = 300 * random_below(random, 2);
    const tether_result *plan = must_solve(s, keep_map(s, scene_map(forest)), &r);
    assert_sound_plan(forest, &r, plan);
    ck_assert_uint_eq(plan->leg_count, MANY + 1);
    bool seen[MANY] = {false};
    for (size_t i = 0; i < MANY; i++) {
        ck_assert(!seen[plan->legs[i]->goal] &&
                  (r.task == TETHER_TASK_TTSP || plan->legs[i]->goal == i));
        seen[plan->legs[i]->goal] = true;
    }
}

SCOPED_TEST(countless_ties_do_not_stall_a_list) {
    const scene *grid = keep_scene(s, scene_pillars(random, 24, 8, 0));
    tether_request r = request_for(TETHER_TASK_CONFIGURATIONS, (tether_point){0, 0}, 1000);
    r.goals = &(tether_point){288, 288};
    r.goal_count = 1;
    const tether_result *listed = must_solve(s, keep_map(s, scene_map(grid)), &r);
    ck_assert(!listed->goals[0]->complete && listed->warning_count == 0);
    ck_assert_uint_eq(listed->goals[0]->state_count, 100);
}

/* Wherever the limit strikes after the first tour, that tour is still the answer. */
SCOPED_TEST(running_out_of_room_keeps_the_best_tour) {
    const scene *forest = keep_scene(s, scene_pillars(random, 8, 1, 4));
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        goals[i] = scene_point(forest, random, 0.1);
    }
    tether_request r = request_for(TETHER_TASK_TTSP, (tether_point){0, 0}, 300);
    r.goals = goals;
    r.goal_count = GOALS;
    r.memory_limit = (size_t)600000 << random_below(random, 3);
    assert_sound_plan(forest, &r, must_solve(s, keep_map(s, scene_map(forest)), &r));
}

SCOPED_TEST(twelve_goals_with_twenty_states_are_exact) {
    const scene *blocks = keep_scene(s, scene_pillars(random, 3, 5, 1));
    tether_point goals[12];
    for (size_t i = 0; i < COUNT(goals); i++) {
        goals[i] = scene_point(blocks, random, 0.1);
    }
    tether_request r = request_for(TETHER_TASK_TTSP, (tether_point){18, 12}, 52);
    r.goals = goals;
    r.goal_count = COUNT(goals);
    const tether_result *plan = must_solve(s, keep_map(s, scene_map(blocks)), &r);
    assert_sound_plan(blocks, &r, plan);
    ck_assert(plan->optimal);
    for (size_t i = 0; i < COUNT(goals); i++) {
        ck_assert_uint_ge(plan->stats->configurations[i], 20);
    }
}

/* It weaves where its cable runs straight, so bounds from its path are loose. It fits every gap, so
 * it needs the same cable as a point does. */
SCOPED_TEST(a_wide_disc_among_posts_needs_a_points_cable) {
    const scene *posts = keep_scene(s, scene_pillars(random, 16, 4, 0.2 * random_below(random, 2)));
    const tether_map *map = keep_map(s, scene_map(posts));
    tether_point goal = {12 * (8 + random_below(random, 8)), 0};
    goal.y = 12 * (8 + random_below(random, 8));
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){12, 12}, 1000);
    r.goals = &goal;
    r.goal_count = 1;
    double needed = must_solve(s, map, &r)->length;
    r.robot_radius = 3.6;
    r.tether_length = 10;
    tether_error error;
    ck_assert_double_eq_tol(try_solve(s, map, &r, &error)->skipped[0]->required_tether_length,
                            needed, 1e-5);
    r.tether_length = needed + 1e-5;
    r.task = TETHER_TASK_TMV;
    r.time_limit_ms = 100;
    assert_sound_plan(posts, &r, must_solve(s, map, &r));
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.tether_length = 1000;
    r.time_limit_ms = 60000;
    r.limit = 10;
    const tether_goal_states *listed = must_solve(s, map, &r)->goals[0];
    ck_assert_uint_eq(listed->state_count, 10);
    ck_assert_double_eq_tol(listed->states[0]->paid_out, needed, 1e-5);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_wide_disc_among_posts_needs_a_points_cable, 0, seeds(10));
    tcase_add_loop_test(tests, running_out_of_room_keeps_the_best_tour, 0, 8);
    tcase_add_test(tests, twelve_goals_with_twenty_states_are_exact);
    tcase_add_loop_test(tests, tp_matches_the_best_of_the_list, 0, seeds(200));
    tcase_add_loop_test(tests, forbidding_crossings_only_filters_the_list, 0, seeds(60));
    tcase_add_loop_test(tests, a_short_list_is_the_head_of_the_whole, 0, seeds(20));
    tcase_add_test(tests, unlisted_tours_find_the_optimum);
    tcase_add_loop_test(tests, each_bound_is_under_the_optimum_of_the_lists, 0, seeds(60));
    tcase_add_loop_test(tests, more_cable_never_fails_a_tour, 0, 4);
    tcase_add_loop_test(tests, a_tour_of_many_goals_visits_each_once, 0, 6);
    tcase_add_test(tests, countless_ties_do_not_stall_a_list);
}
