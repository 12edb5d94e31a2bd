/* Among scattered posts, where nearly all corners see each other, on a clock that counts work. */
#include "base/clock.h"
#include "plan/tuning.h"
#include "support/clock.h"
#include "support/plans.h"

#include <math.h>

enum { SIDE = 100, LIMIT_MS = 100 };
static const tether_point FAR[] = {{99, 99}, {1, 99}, {99, 1}, {50, 1}};

static const tether_map *posts(scope *s, uint64_t *random, int count) {
    tether_shape *circles = NEW(s, tether_shape, count);
    for (int i = 0; i < count; i++) {
        circles[i] = (tether_shape){TETHER_SHAPE_CIRCLE, .radius = 0.05};
        circles[i].center.x = 2 + (SIDE - 4) * random_unit(random);
        circles[i].center.y = 2 + (SIDE - 4) * random_unit(random);
    }
    return keep_map(s, tether_map_from_shapes(LINE({0, 0}, {SIDE, 0}, {SIDE, SIDE}, {0, SIDE}),
                                              circles, (size_t)count, NULL, NULL));
}

static tether_request to_far_goals(tether_task task, double cable, double radius) {
    tether_request r = request_for(task, (tether_point){1, 1}, cable);
    r.robot_radius = radius;
    r.goals = FAR;
    r.goal_count = task == TETHER_TASK_TP ? 1 : COUNT(FAR);
    r.target = (tether_pose){.kind = TETHER_POSE_POINT, .position = FAR[1]};
    r.time_limit_ms = LIMIT_MS;
    return r;
}

SCOPED_TEST(every_route_answers_within_the_limit_and_the_grace) {
    const tether_map *map = posts(s, random, 1500);
    tether_cache *cache = keep_cache(s, 1 << 30);
    for (int i = 0; i < 2 * TETHER_TASK_OUTLINE; i++) {
        tether_request r = to_far_goals((tether_task)(i / 2), 200, 0.3 * (i % 2));
        r.cache = cache;
        r.path = LINE({99, 1}, {99, 99});
        r.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = FAR[2]};
        clock_step_by(0.02);
        const tether_stats *stats = must_solve(s, map, &r)->stats;
        clock_restore();
        ck_assert_double_le(stats->total_ms - stats->map_ms, LIMIT_MS + GRACE_MS);
    }
}

/* On this clock the grace has room for ten lines of sight. */
SCOPED_TEST(lines_of_sight_do_not_extend_the_grace) {
    const tether_map *map = posts(s, random, 60);
    for (int task = 0; task < TETHER_TASK_OUTLINE; task++) {
        tether_request r = to_far_goals((tether_task)task, 200, 0);
        r.path = LINE({1, 1}, {1, 99});
        tether_error error;
        clock_step_by(100);
        double began = clock_ms();
        try_solve(s, map, &r, &error);
        double took = clock_ms() - began;
        clock_restore();
        ck_assert(error.status == TETHER_OK || error.status == TETHER_TIME_LIMIT);
        ck_assert_double_le(took, LIMIT_MS + GRACE_MS + 30 * 100); /* readings for the stats */
    }
}

/* The first goal is out of reach by its straight distance, or only by the way round the posts. */
SCOPED_TEST(a_refusal_is_the_same_on_any_clock) {
    const tether_map *map = posts(s, random, 1500);
    const tether_task tasks[] = {TETHER_TASK_TP, TETHER_TASK_TTSP};
    tether_cache *cache = keep_cache(s, 1 << 30);
    for (int i = 0; i < 6; i++) {
        double cable = i < 4 ? 20 : hypot(98, 98) + 1e-5;
        tether_request r = to_far_goals(tasks[i % 2], cable, 0.3 * (i / 2 == 1));
        tether_error hurried, patient;
        r.time_limit_ms = 1;
        clock_step_by(0.02);
        const tether_result *refusal = try_solve(s, map, &r, &hurried);
        ck_assert_int_eq(hurried.status, TETHER_UNREACHABLE);
        ck_assert(!refusal->skipped[0]->unproven);
        r.cache = cache;
        clock_jump_after(0, 0);
        try_solve(s, map, &r, &patient);
        clock_restore();
        ck_assert_str_eq(hurried.detail, patient.detail);
    }
}

SCOPED_TEST(a_discs_reach_among_posts_ends_in_time) {
    tether_request r = request_for(TETHER_TASK_REACH, (tether_point){1, 1}, 100);
    r.robot_radius = 0.3;
    r.time_limit_ms = 1000;
    const tether_map *map = posts(s, random, 600);
    clock_step_by(0.5);
    const tether_result *region = must_solve(s, map, &r);
    clock_restore();
    ck_assert_uint_gt(region->polygons[0].hole_count, 350); /* a quarter circle has about 480 */
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_route_answers_within_the_limit_and_the_grace);
    tcase_add_test(tests, lines_of_sight_do_not_extend_the_grace);
    tcase_add_test(tests, a_refusal_is_the_same_on_any_clock);
    tcase_add_test(tests, a_discs_reach_among_posts_ends_in_time);
}
