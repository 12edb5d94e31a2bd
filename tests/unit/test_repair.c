/* Given cables that enter obstacles, or need more cable than there is. */
#include "support/plans.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK LINE({10, 4}, {14, 4}, {14, 16}, {10, 16})
#define OVER_THE_BLOCK LINE({2, 10}, {10, 16}, {14, 16}, {22, 10}) /* 24 long */
#define THIN_WALL LINE({9.99, 0}, {10.01, 0}, {10.01, 20}, {9.99, 20})

typedef ARRAY(tether_point) trail;

static tether_line line_of(trail t) {
    return (tether_line){t.items, (size_t)t.count};
}

static tether_request going_home(tether_line tether, double snap) {
    tether_request r = request_for(TETHER_TASK_TR, tether.points[0], 1e6);
    r.start = pose_on(tether);
    r.snap = snap;
    r.explain_refusals = true;
    return r;
}

static const tether_result *repaired(scope *s, const tether_map *map, tether_line tether,
                                     double snap) {
    tether_request r = going_home(tether, snap);
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "snapped"));
    return plan;
}

static const tether_result *refused(scope *s, const tether_map *map, const tether_request *r,
                                    tether_status status, const char *field) {
    tether_error error;
    const tether_result *result = try_solve(s, map, r, &error);
    ck_assert_str_eq(tether_status_name(error.status), tether_status_name(status));
    ck_assert_str_eq(error.field, field);
    ck_assert((result->sufficient_snap > 0) == (strstr(error.detail, "would do") != NULL));
    return result;
}

static void assert_near(tether_point a, tether_point b) {
    ck_assert_double_le(hypot(a.x - b.x, a.y - b.y), 1e-5);
}

SCOPED_TEST(a_line_through_corners_and_walls_goes_around_them) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    const tether_line given[] = {LINE({2, 10}, {10.001, 15.999}, {14.001, 15.999}, {22, 10}),
                                 LINE({2, 10}, {9, 17}, {12, 15.95}, {15, 17}, {22, 10}),
                                 LINE({2, 10}, {9, 17}, {13, 16.9}, {15, 15}, {22, 10})};
    for (size_t i = 0; i < COUNT(given); i++) {
        assert_same_line(repaired(s, map, given[i], 0.1)->start->tether, OVER_THE_BLOCK);
    }
}

SCOPED_TEST(a_free_line_is_taken_as_it_is) {
    tether_request r = going_home(LINE({2, 10}, {10, 16.01}, {14.01, 16.01}, {22, 10}), 100);
    const tether_result *plan = must_solve(s, room_with(s, &BLOCK, 1), &r);
    assert_same_line(plan->start->tether, OVER_THE_BLOCK);
    ck_assert_uint_eq(plan->warning_count, 0);
}

/* The deep cut through the block must not make the posts a matter of chance. */
SCOPED_TEST(each_post_is_passed_on_its_nearer_side) {
    const tether_line obstacles[] = {LINE({5, 15}, {5.1, 15}, {5.1, 15.1}, {5, 15.1}),
                                     LINE({7, 15.06}, {7.1, 15.06}, {7.1, 15.16}, {7, 15.16}),
                                     BLOCK};
    const tether_result *plan =
        repaired(s, room_with(s, obstacles, 3), LINE({2, 15.08}, {20, 15.08}), 5);
    assert_same_line(plan->start->tether, LINE({2, 15.08}, {5, 15.1}, {5.1, 15.1}, {7, 15.06},
                                               {7.1, 15.06}, {10, 16}, {14, 16}, {20, 15.08}));
}

/* A straight line clips some posts, each by under half its width, and a block by far more. */
SCOPED_TEST(posts_beside_a_deep_cut_are_passed_on_their_nearer_sides) {
    enum { POSTS = 6 };
    tether_point corners[POSTS + 1][4];
    tether_line obstacles[POSTS + 1];
    trail truth = {0}, given = {0};
    PUSH(s, truth, (tether_point){1, 15});
    int block = random_below(random, POSTS + 1);
    for (int i = 0; i <= POSTS; i++) {
        double x = 3 + 3.5 * i + random_unit(random), width = i == block ? 1.5 : 0.1;
        double up = random_below(random, 2) ? 1 : -1, near = width * 0.45 * random_unit(random);
        double y[2] = {15 + up * near, 15 + up * (near - width)};
        for (int k = 0; k < 4; k++) {
            corners[i][k] = (tether_point){x + (k == 1 || k == 2 ? 0.1 : 0), y[k / 2]};
        }
        obstacles[i] = (tether_line){corners[i], 4};
        PUSH(s, truth, (tether_point){x - 0.5, 15 + up});
        PUSH(s, truth, (tether_point){x + 0.5, 15 + up});
    }
    PUSH(s, truth, (tether_point){29, 15});
    for (int i = 0, steps = 1 << random_below(random, 9); i <= steps; i++) {
        PUSH(s, given, (tether_point){1 + 28.0 * i / steps, 15});
    }
    const tether_map *map = room_with(s, obstacles, POSTS + 1);
    tether_request r = going_home(line_of(truth), 0);
    assert_same_line(repaired(s, map, line_of(given), 0.7 + 5 * random_unit(random))->start->tether,
                     must_solve(s, map, &r)->start->tether);
}

SCOPED_TEST(a_near_tie_goes_to_the_side_that_the_robot_fits) {
    const tether_line posts[] = {LINE({10, 10}, {10.1, 10}, {10.1, 10.1}, {10, 10.1}),
                                 LINE({10, 9.7}, {10.1, 9.7}, {10.1, 9.8}, {10, 9.8})};
    const tether_map *map = room_with(s, posts, 2);
    tether_request r = going_home(LINE({2, 10.045}, {20, 10.045}), 0.1);
    ck_assert_double_eq_tol(must_solve(s, map, &r)->start->tether.points[1].y, 10, 1e-6);
    r.robot_radius = 0.3;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->start->tether.points[1].y, 10.1, 1e-6);
    r.start = pose_on(LINE({2, 10.045}, {9, 10.01}, {20, 10.01}));
    r.snap = 0.05;
    refused(s, map, &r, TETHER_CABLE_TRAPPED, "/target");
}

SCOPED_TEST(a_taut_cable_stays_on_a_post_when_the_map_moves) {
    const tether_map *map =
        room_with(s, &LINE({20, 10}, {20.05, 10}, {20.05, 10.05}, {20, 10.05}), 1);
    const tether_line held[] = {LINE({2, 10}, {20, 10.05}, {20.05, 10.05}, {20.05, 10}, {10, 2}),
                                LINE({2, 28}, {20.05, 10.05}, {28, 1})};
    const tether_line moved =
        LINE({2, 10}, {19.965, 10.015}, {20.015, 10.015}, {20.015, 9.965}, {10, 2});
    assert_same_line(repaired(s, map, moved, 0.2)->start->tether, held[0]);
    assert_same_line(repaired(s, map, LINE({2, 28}, {20.02, 10.02}, {28, 1}), 0.2)->start->tether,
                     held[1]);
}

SCOPED_TEST(a_trail_on_both_sides_of_a_thin_wall_stays_on_its_own) {
    const tether_line zigzag =
        LINE({2, 2}, {9.9, 3}, {10.1, 5}, {9.9, 7}, {10.2, 9}, {10.1, 11}, {9, 12});
    const tether_result *plan = repaired(s, room_with(s, &THIN_WALL, 1), zigzag, 0.25);
    assert_same_line(plan->start->tether, LINE({2, 2}, {9, 12}));
}

SCOPED_TEST(no_wall_is_jumped_and_the_refusal_names_the_place_and_the_cure) {
    const tether_map *map = room_with(s, &THIN_WALL, 1);
    tether_request r = going_home(LINE({2, 17}, {8, 17}, {20, 17}), 0.5);
    const tether_result *refusal = refused(s, map, &r, TETHER_INVALID_TETHER, "/start/tether");
    assert_near(*refusal->refused_at, (tether_point){9.99, 17});
    ck_assert(refusal->sufficient_snap >= 3 && refusal->sufficient_snap <= 3.1);
    r.snap = refusal->sufficient_snap;
    ck_assert_uint_eq(must_solve(s, map, &r)->start->tether.count, 4);
}

SCOPED_TEST(a_trail_is_followed_in_order) {
    /* The way back runs within snap of the way out, but the trail goes around the wall's end. */
    const tether_line there_and_back =
        LINE({9.9, 2}, {10.02, 10}, {9.9, 21}, {10.2, 21}, {10.1, 2});
    const tether_result *plan = repaired(s, room_with(s, &THIN_WALL, 1), there_and_back, 0.5);
    assert_same_line(plan->start->tether, LINE({9.9, 2}, {9.99, 20}, {10.01, 20}, {10.1, 2}));
}

SCOPED_TEST(both_ends_stay_on_the_trails_side_of_a_wall) {
    const tether_map *map = room_with(s, &THIN_WALL, 1);
    for (int i = 0; i < 4; i++) {
        double x = i % 2 ? 10.005 : 10.05, radius = i / 2 ? 0.2 : 0;
        tether_request r = going_home(LINE({2, 5}, {x, 5}), 0.3);
        r.robot_radius = radius;
        assert_near(must_solve(s, map, &r)->start->position, (tether_point){9.99 - radius, 5});
        r = going_home(LINE({x, 5}, {2, 5}), 0.3);
        r.robot_radius = radius;
        const tether_result *plan = must_solve(s, map, &r);
        assert_near(plan->start->tether.points[0], (tether_point){9.99, 5});
        ck_assert_uint_eq(plan->warning_count, 1);
    }
}

/* The answer's own cable could be led around the wall's end, which the trail could not. */
SCOPED_TEST(an_answer_with_a_moved_anchor_reads_back_the_same) {
    const tether_map *map = room_with(s, &THIN_WALL, 1);
    tether_request r = going_home(LINE({10.1, 19.4}, {9, 17}, {9, 22}), 0.55);
    tether_line first = must_solve(s, map, &r)->start->tether;
    assert_near(first.points[0], (tether_point){9.99, 19.4});
    r.start = pose_on(first);
    assert_same_line(must_solve(s, map, &r)->start->tether, first);
}

SCOPED_TEST(a_trail_does_not_end_in_a_pocket) {
    static const char *const ROWS[] = {"..........", "...#####..", "...#####..", "...##.##..",
                                       "...#####..", "...#####..", ".........."};
    const tether_map *map = keep_map(s, tether_map_from_rows(ROWS, COUNT(ROWS), NULL, NULL));
    tether_request r = going_home(LINE({1, 3.5}, {4.9, 3.5}), 2.5);
    r.robot_radius = 0.25 * random_below(random, 2);
    assert_near(must_solve(s, map, &r)->start->position, (tether_point){3 - r.robot_radius, 3.5});
}

/* A shelf stands off the wall. Behind it is a slit, or a nook that the robot fits but cannot leave.
 */
SCOPED_TEST(a_blocked_point_goes_to_an_open_face_and_not_into_a_slit) {
    double behind = random_below(random, 2) ? 0.1 : 1, face = behind + 0.1;
    double end = random_below(random, 2) ? 0.05 : face; /* the slit may see the room from afar */
    const tether_line shelf[] = {
        LINE({3, 0}, {3.1, 0}, {3.1, behind}, {6, behind}, {6, face}, {3, face}),
        LINE({6.1, 0}, {6.2, 0}, {6.2, behind < 1 ? end : face}, {6.1, behind < 1 ? end : face})};
    const tether_map *map = room_with(s, shelf, 2);
    tether_point blocked = {3.6 + 1.5 * random_unit(random),
                            behind + 0.01 + 0.03 * random_unit(random)};
    tether_point open = {5, 5}, fits = {blocked.x, face + 0.3};
    tether_request r = request_for(TETHER_TASK_TP, blocked, 20);
    r.robot_radius = 0.3;
    r.snap = 0.5;
    r.goals = &open;
    r.goal_count = 1;
    const tether_result *plan = must_solve(s, map, &r);
    assert_near(plan->start->tether.points[0], (tether_point){blocked.x, face});
    ck_assert_double_eq_tol(plan->start->position.y, fits.y, 1e-3);
    r.start = pose_on(plan->end->tether);
    assert_same_line(must_solve(s, map, &r)->start->tether, plan->end->tether);
    r.anchor = open;
    r.goals = &blocked;
    const tether_pose starts[] = {{TETHER_POSE_POINT, .position = blocked},
                                  pose_on(LINE(open, blocked))};
    for (size_t i = 0; i < COUNT(starts); i++) {
        r.start = starts[i];
        plan = must_solve(s, map, &r);
        ck_assert_double_eq_tol(plan->start->position.y, fits.y, 1e-3);
        ck_assert_double_eq_tol(plan->end->position.y, fits.y, 1e-3);
    }
}

SCOPED_TEST(blocked_ends_say_which_snap_would_do) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = going_home(LINE({2, 10}, {10.5, 10}), 0.1);
    r.robot_radius = 0.3;
    double snap = refused(s, map, &r, TETHER_START_BLOCKED, "/start")->sufficient_snap;
    ck_assert_double_eq_tol(snap, 0.805, 0.006);
    r = going_home(LINE({10.5, 10}, {2, 10}), 0.1);
    snap = refused(s, map, &r, TETHER_ANCHOR_BLOCKED, "/anchor")->sufficient_snap;
    ck_assert_double_eq_tol(snap, 0.505, 0.006);
}

SCOPED_TEST(an_overdrawn_start_winds_in) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = going_home(OVER_THE_BLOCK, 0.1);
    r.tether_length = 23.95;
    r.robot_radius = 0.5 * random_below(random, 2);
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "tether_overdrawn") && plan->optimal);
    ck_assert_double_eq_tol(plan->max_paid_out, 24, 1e-6);
    r.start = (tether_pose){TETHER_POSE_POINT, .position = {22, 10}};
    ck_assert(has_warning(must_solve(s, map, &r), "tether_overdrawn"));
    r.tether_length = 23.5;
    ck_assert_double_eq_tol(refused(s, map, &r, TETHER_INVALID_TETHER, "/start")->sufficient_snap,
                            0.505, 0.006);
}

SCOPED_TEST(no_stop_may_be_overdrawn) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = going_home(OVER_THE_BLOCK, 0.1);
    r.tether_length = 23.95;
    r.target = r.start;
    ck_assert(refused(s, map, &r, TETHER_INVALID_TETHER, "/target/tether")->sufficient_snap == 0);
    r.task = TETHER_TASK_TMV;
    r.goals = &(tether_point){22, 10};
    r.goal_count = 1;
    ck_assert_double_eq_tol(
        refused(s, map, &r, TETHER_UNREACHABLE, "/goals/0")->skipped[0]->required_tether_length, 24,
        1e-6);
    r.goals = &(tether_point){5, 5};
    r.finish = TETHER_FINISH_START;
    refused(s, map, &r, TETHER_INVALID_TETHER, "/finish");
}

SCOPED_TEST(snapping_the_robot_may_overdraw_it) {
    tether_request r = going_home(LINE({9, 17}, {15, 17}, {14.1, 10}), 0.3);
    r.robot_radius = 0.3;
    r.tether_length = hypot(5, 1) + hypot(0.1, 6);
    const tether_result *plan = must_solve(s, room_with(s, &BLOCK, 1), &r);
    ck_assert(has_warning(plan, "snapped") && has_warning(plan, "tether_overdrawn"));
}

SCOPED_TEST(a_check_lets_an_overdrawn_start_keep_its_cable_only_at_first) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = going_home(OVER_THE_BLOCK, 0.1);
    r.task = TETHER_TASK_CHECK;
    r.tether_length = 23.95;
    const tether_line fine[] = {LINE({22, 10}), LINE({22, 10}, {23.98, 16}, {20, 16})};
    const tether_line wrong[] = {LINE({22, 10}, {24.02, 16}, {20, 16}), LINE({22, 10}, {23.98, 16}),
                                 LINE({22, 10}, {20, 16}, {23.98, 16}, {20, 16})};
    for (size_t i = 0; i < COUNT(fine) + COUNT(wrong); i++) {
        r.path = i < COUNT(fine) ? fine[i] : wrong[i - COUNT(fine)];
        const tether_result *verdict = must_solve(s, map, &r);
        ck_assert_int_eq(verdict->violation,
                         i < COUNT(fine) ? TETHER_REASON_NONE : TETHER_REASON_TETHER_TOO_SHORT);
        ck_assert_double_eq_tol(verdict->max_paid_out, 24, 1e-6);
    }
}

static void add_noisy(scope *s, trail *t, tether_line line, double step, double noise,
                      uint64_t *random) {
    for (size_t i = 1; i < line.count; i++) {
        tether_point a = line.points[i - 1], b = line.points[i];
        int steps = (int)ceil(hypot(b.x - a.x, b.y - a.y) / step);
        for (int k = 1; k <= steps; k++) {
            double angle = 2 * M_PI * random_unit(random), off = noise * random_unit(random);
            PUSH(s, *t,
                 (tether_point){a.x + (b.x - a.x) * k / steps + off * cos(angle),
                                a.y + (b.y - a.y) * k / steps + off * sin(angle)});
        }
    }
}

enum { FLOOR_SIDE = 300, STOPS = 4 };

/* A tour of a scanned floor that hugs its walls and speckles. */
static const tether_result *hugging_tour(scope *s, const tether_map **map, uint64_t *random) {
    int8_t *cells = floor_cells(random, FLOOR_SIDE);
    scope_defer(s, free, cells);
    *map = keep_map(s, floor_map(cells, FLOOR_SIDE));
    for (;;) {
        tether_point stops[STOPS];
        for (int i = 0; i < STOPS; i++) {
            stops[i] = floor_point(cells, FLOOR_SIDE, random, 2);
        }
        tether_request r =
            request_for(TETHER_TASK_TMV, floor_point(cells, FLOOR_SIDE, random, 2), 60);
        r.goals = stops;
        r.goal_count = STOPS;
        r.finish = TETHER_FINISH_LAST_GOAL;
        r.skip_unreachable = true;
        r.time_limit_ms = 50;
        const tether_result *tour = solve_unlisted(s, *map, &r);
        if (tour->length > 10) {
            return tour;
        }
    }
}

static trail noisy_copy(scope *s, tether_line clean, double step, double noise, uint64_t *random) {
    trail t = {0};
    PUSH(s, t, clean.points[0]);
    add_noisy(s, &t, clean, step, noise, random);
    PUSH(s, t, clean.points[clean.count - 1]);
    return t;
}

/* The noise is under half of a cell, so the trail is always nearer to the side that it took. */
SCOPED_TEST(a_noisy_trail_lies_as_the_clean_one_does) {
    const tether_map *map = NULL;
    const tether_result *tour = hugging_tour(s, &map, random);
    double step = 0.02 + 0.3 * random_unit(random), snap = 0.024 + random_unit(random);
    tether_request r = going_home(line_of(noisy_copy(s, tour->path, step, 0.024, random)), snap);
    assert_same_line(must_solve(s, map, &r)->start->tether, tour->end->tether);
}

SCOPED_TEST(a_taut_cable_lies_the_same_on_a_map_that_has_moved) {
    const tether_map *map = NULL;
    tether_line taut = hugging_tour(s, &map, random)->end->tether;
    tether_point *moved = scope_copy(s, taut.points, taut.count, sizeof *moved);
    double angle = 2 * M_PI * random_unit(random), by = 0.024 * random_unit(random);
    for (size_t i = 1; i + 1 < taut.count; i++) {
        moved[i] = (tether_point){moved[i].x + by * cos(angle), moved[i].y + by * sin(angle)};
    }
    tether_request r = going_home((tether_line){moved, taut.count}, 0.25);
    assert_same_line(must_solve(s, map, &r)->start->tether, taut);
}

static bool count_poll(void *polls) {
    ++*(int64_t *)polls;
    return false;
}

/* The planner asks whether it is cancelled once in a fixed number of steps. */
static int64_t work_to_pace(scope *s, const tether_map *map, tether_line path, int laps,
                            uint64_t *random) {
    trail lap = {0}, all = {0};
    for (size_t i = 0; i < 2 * path.count - 1; i++) {
        PUSH(s, lap, path.points[i < path.count ? i : 2 * path.count - 2 - i]);
    }
    PUSH(s, all, path.points[0]);
    for (int i = 0; i < laps; i++) {
        add_noisy(s, &all, line_of(lap), 0.05, 0.024, random);
    }
    PUSH(s, all, path.points[0]);
    int64_t polls = 0;
    tether_request r = going_home(line_of(all), 30); /* so that no point is clear of walls */
    r.cancelled = count_poll;
    r.context = &polls;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "snapped") && plan->length == 0);
    return polls;
}

SCOPED_TEST(repair_is_linear_in_the_trails_length) {
    const tether_map *map = NULL;
    tether_line path = hugging_tour(s, &map, random)->path;
    int64_t few = work_to_pace(s, map, path, 8, random),
            many = work_to_pace(s, map, path, 64, random);
    /* Either may be read a second time, without its noise. */
    ck_assert_int_gt(many, 3 * few);
    ck_assert_int_lt(many, 18 * few);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_line_through_corners_and_walls_goes_around_them);
    tcase_add_test(tests, a_free_line_is_taken_as_it_is);
    tcase_add_test(tests, each_post_is_passed_on_its_nearer_side);
    tcase_add_loop_test(tests, posts_beside_a_deep_cut_are_passed_on_their_nearer_sides, 0,
                        seeds(100));
    tcase_add_test(tests, a_near_tie_goes_to_the_side_that_the_robot_fits);
    tcase_add_test(tests, a_taut_cable_stays_on_a_post_when_the_map_moves);
    tcase_add_test(tests, a_trail_on_both_sides_of_a_thin_wall_stays_on_its_own);
    tcase_add_test(tests, no_wall_is_jumped_and_the_refusal_names_the_place_and_the_cure);
    tcase_add_test(tests, a_trail_is_followed_in_order);
    tcase_add_test(tests, both_ends_stay_on_the_trails_side_of_a_wall);
    tcase_add_test(tests, an_answer_with_a_moved_anchor_reads_back_the_same);
    tcase_add_loop_test(tests, a_trail_does_not_end_in_a_pocket, 0, 6);
    tcase_add_loop_test(tests, a_blocked_point_goes_to_an_open_face_and_not_into_a_slit, 0, 20);
    tcase_add_test(tests, blocked_ends_say_which_snap_would_do);
    tcase_add_loop_test(tests, an_overdrawn_start_winds_in, 0, 6);
    tcase_add_test(tests, no_stop_may_be_overdrawn);
    tcase_add_test(tests, snapping_the_robot_may_overdraw_it);
    tcase_add_test(tests, a_check_lets_an_overdrawn_start_keep_its_cable_only_at_first);
    tcase_add_loop_test(tests, a_noisy_trail_lies_as_the_clean_one_does, 0, seeds(30));
    tcase_add_loop_test(tests, a_taut_cable_lies_the_same_on_a_map_that_has_moved, 0, seeds(30));
    tcase_add_loop_test(tests, repair_is_linear_in_the_trails_length, 0, seeds(3));
}
