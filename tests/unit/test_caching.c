#include "base/cache.h"
#include "support/plans.h"
#include "support/threads.h"

enum { GOALS = 5 };

typedef struct job {
    const tether_map *map;
    tether_point goals[GOALS];
    tether_request request;
} job;

/* Regular pillars and whole-numbered points, so that many tours tie. */
static void draw_job(scope *s, uint64_t *random, job *j) {
    j->map = keep_map(s, scene_map(keep_scene(s, scene_pillars(random, 3, 4, 0))));
    for (int i = 0; i < GOALS; i++) {
        j->goals[i].x = 12 * random_below(random, 3) + 1;
        j->goals[i].y = 11 * i / 2.0 + 1;
    }
    j->request = request_for(TETHER_TASK_TTSP, (tether_point){12, 12}, 50);
    j->request.robot_radius = 0.5 * random_below(random, 2);
    j->request.goals = j->goals;
    j->request.goal_count = GOALS;
}

SCOPED_TEST(caches_and_threads_do_not_change_an_optimal_plan) {
    job j;
    draw_job(s, random, &j);
    const tether_result *plain = must_solve(s, j.map, &j.request);
    ck_assert(plain->optimal);
    j.request.cache = keep_cache(s, 1 << 26);
    j.request.parallel_for = spread_over_threads;
    j.request.context = &(int){4};
    for (size_t round = 0; round < 2; round++) {
        const tether_result *again = must_solve(s, j.map, &j.request);
        assert_same_line(again->path, plain->path);
        ck_assert_int_eq(again->stats->map_cache_hit, round);
        ck_assert_uint_eq(again->stats->goal_hits, round * GOALS);
        ck_assert_uint_eq(again->stats->goal_misses, (1 - round) * GOALS);
    }
}

SCOPED_TEST(whatever_changes_a_set_misses_the_cache) {
    job j;
    draw_job(s, random, &j);
    j.request.robot_radius = 0.5;
    j.request.cache = keep_cache(s, 1 << 26);
    must_solve(s, j.map, &j.request);
    tether_request changed[] = {j.request, j.request, j.request, j.request, j.request};
    changed[0].anchor.x += 0.25;
    changed[1].tether_length += 1;
    changed[2].robot_radius = 0.6;
    changed[3].tolerance = 0.002;
    changed[4].allow_self_crossing = false;
    for (size_t i = 0; i < COUNT(changed); i++) {
        ck_assert_uint_eq(must_solve(s, j.map, &changed[i])->stats->goal_hits, 0);
    }
    job other;
    draw_job(s, random, &other);
    ck_assert_uint_eq(must_solve(s, other.map, &j.request)->stats->goal_hits, 0);
    j.request.task = TETHER_TASK_CONFIGURATIONS;
    ck_assert_uint_eq(must_solve(s, j.map, &j.request)->stats->goal_hits, GOALS);
}

SCOPED_TEST(pools_are_cached_and_replaced_when_too_small) {
    job j;
    draw_job(s, random, &j);
    j.request.tether_length = 500;
    j.request.time_limit_ms = 5000;
    j.request.cache = keep_cache(s, 1 << 26);
    must_solve(s, j.map, &j.request);
    ck_assert_uint_eq(must_solve(s, j.map, &j.request)->stats->goal_hits, GOALS);
    j.request.task = TETHER_TASK_CONFIGURATIONS;
    const tether_result *listed = must_solve(s, j.map, &j.request);
    ck_assert(listed->stats->goal_hits == 0 && listed->goals[0]->state_count == 100 &&
              !listed->goals[0]->complete);
}

SCOPED_TEST(the_cache_keeps_to_its_budget) {
    job j;
    draw_job(s, random, &j);
    j.request.cache = keep_cache(s, 100000);
    for (int i = 0; i < 30; i++) {
        j.request.robot_radius = 0.3 + 0.01 * i;
        must_solve(s, j.map, &j.request);
        ck_assert_uint_le(cache_measure(j.request.cache).bytes, 100000);
    }
    ck_assert_uint_gt(cache_measure(j.request.cache).evictions, 0);
}

static bool always(void *context) {
    return context == NULL;
}

SCOPED_TEST(a_cancelled_or_starved_request_leaves_the_cache_usable) {
    job j;
    draw_job(s, random, &j);
    j.request.cache = keep_cache(s, 1 << 26);
    tether_request doomed[] = {j.request, j.request};
    doomed[0].cancelled = always;
    doomed[1].memory_limit = 60000;
    tether_error error;
    ck_assert(!try_solve(s, j.map, &doomed[0], &error) && error.status == TETHER_CANCELLED);
    ck_assert(!try_solve(s, j.map, &doomed[1], &error) && error.status == TETHER_TOO_LARGE);
    ck_assert(must_solve(s, j.map, &j.request)->optimal);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, caches_and_threads_do_not_change_an_optimal_plan, 0, 10);
    tcase_add_test(tests, whatever_changes_a_set_misses_the_cache);
    tcase_add_test(tests, pools_are_cached_and_replaced_when_too_small);
    tcase_add_test(tests, the_cache_keeps_to_its_budget);
    tcase_add_test(tests, a_cancelled_or_starved_request_leaves_the_cache_usable);
}
