#include "support/refusals.h"
#include "json/answers/answer.h"

#include <math.h>

static void expect_text(json_text text, const char *expected) {
    ck_assert_str_eq(text.bytes, expected);
    ck_assert_uint_eq(text.length, strlen(expected));
    free(text.bytes);
}

START_TEST(numbers_are_short_and_never_invalid) {
    static const double numbers[] = {0, -0.0, -1e-9, 28, 0.05, -1.5, 9.9999999, 1e300, NAN};
    json_writer w = {.decimals = 6};
    json_open(&w, NULL, '[');
    for (int i = 0; i < ROWS_OF(numbers); i++) {
        json_number(&w, NULL, numbers[i]);
    }
    json_close(&w, ']');
    expect_text(json_finish(&w), "[0,0,0,28,0.05,-1.5,10,1.0000000000000001e+300,null]\n");
}

START_TEST(a_printed_point_reads_back_as_the_same_multiple) {
    static const double precisions[] = {1e-7, 0x1p-24, 3.7e-6, 1e-21, 4096};
    double precision = precisions[_i], origin = _i < 3 ? 5572094.155 : 0;
    for (long multiple = -(1L << 28); multiple < 1L << 28; multiple += 99991) {
        json_writer w = {0};
        json_set_precision(&w, precision);
        json_number(&w, NULL, origin + (double)multiple * precision);
        json_text text = json_finish(&w);
        double read = (strtod(text.bytes, NULL) - origin) / precision;
        free(text.bytes);
        ck_assert_double_eq_tol(read, (double)multiple, 0.3);
    }
}

START_TEST(nested_values_get_their_commas) {
    json_writer w = {.decimals = 1};
    json_open(&w, NULL, '{');
    json_line(&w, "none", (tether_line){0});
    json_line(&w, "two", (tether_line){(tether_point[]){{1, 2}, {3.25, -4}}, 2});
    json_bool(&w, "yes", true);
    json_null(&w, "gap");
    json_close(&w, '}');
    expect_text(json_finish(&w),
                "{\"none\":[],\"two\":[[1,2],[3.2,-4]],\"yes\":true,\"gap\":null}\n");
}

START_TEST(a_problem_escapes_whatever_it_quotes) {
    problem failure;
    problem_set(&failure, PROBLEM_UNKNOWN_MAP, "/map_id", "%s", "\"\\\n\xc3\xa9\xc3");
    expect_text(problem_write(&failure),
                "{\"status\":404,\"code\":\"unknown_map\",\"title\":\"There is no such map\","
                "\"detail\":\"\\\"\\\\\\u000a\xc3\xa9\\ufffd\",\"pointer\":\"/map_id\"}\n");
}

START_TEST(a_library_status_keeps_its_name) {
    problem failure;
    problem_from_error(&failure, &(tether_error){(tether_status)_i, "/boundary", ""}, "/map");
    ck_assert_str_eq(problem_name(failure.code), tether_status_name((tether_status)_i));
    ck_assert_str_eq(failure.pointer, "/map/boundary");
}

static void expect_within(json_text text, const char *expected) {
    char *json = with_quotes(expected);
    ck_assert_msg(memmem(text.bytes, text.length, json, strlen(expected)), "%s", text.bytes);
    free(json);
    free(text.bytes);
}

START_TEST(a_refusal_says_what_is_unproven_and_what_would_cure_it) {
    tether_map *solid = tether_map_from_rows((const char *[]){"#"}, 1, NULL, NULL);
    const tether_warning *of_map = tether_map_describe(solid)->warnings;
    const tether_skipped *goals[] = {
        &(tether_skipped){0, TETHER_REASON_TETHER_TOO_SHORT, 14.0001, true, 0, 0},
        &(tether_skipped){1, TETHER_REASON_DISCONNECTED, 0, false, 0.000375, 0}};
    tether_result result = {.precision = 0.002,
                            .skipped = goals,
                            .skipped_count = 2,
                            .warnings = (tether_warning[]){{"snapped", "a"}, *of_map},
                            .warning_count = 2,
                            .warning_positions = (const tether_point *[2]){NULL},
                            .refused_at = &(tether_point){1, 2},
                            .sufficient_snap = 0.1201};
    plan_request parsed = {.goal_ids = (goal_id[2]){{.text = "a"}}};
    problem failure = {.code = PROBLEM_UNREACHABLE};
    expect_within(
        answer_write_refusal(&parsed, solid, &failure, &result),
        "`goals`:[{`goal`:0,`id`:`a`,`reason`:`tether_too_short`,`required_tether_length`:14.001,"
        "`proven`:false},{`goal`:1,`reason`:`disconnected`,`sufficient_tolerance`:0.000375}]");
    failure.code = PROBLEM_INVALID_TETHER;
    expect_within(
        answer_write_refusal(&parsed, solid, &failure, &result),
        "`detail`:``,`position`:[1,2],`sufficient_snap`:0.121,`warnings`:[{`code`:`no_free_space`");
    expect_within(answer_write_refusal(&parsed, solid, &failure, &result),
                  "{`code`:`snapped`,`detail`:`a`}]}");
    expect_within(answer_write_refusal(&parsed, solid, &failure, NULL),
                  "`detail`:``,`warnings`:[{`code`:`no_free_space`");
    tether_map_free(solid);
}

START_TEST(an_unproven_reach_says_so) {
    tether_map *map = tether_map_from_rows((const char *[]){"."}, 1, NULL, NULL);
    plan_request parsed = {.request.task = TETHER_TASK_REACH};
    tether_result result = {.stats = &(tether_stats){0}, .precision = 1, .unproven = true};
    expect_within(answer_write(&parsed, map, &result), "{`polygons`:[],`proven`:false,");
    tether_map_free(map);
}

START_TEST(an_error_in_a_tours_target_points_at_its_finish) {
    const tether_error error = {TETHER_INVALID_TETHER, "/target/tether", ""};
    problem failure;
    problem_from_solve(&failure, &(plan_request){.request.finish = TETHER_FINISH_TARGET}, &error);
    ck_assert_str_eq(failure.pointer, "/finish/tether");
    problem_from_solve(&failure, &(plan_request){.request.task = TETHER_TASK_TR}, &error);
    ck_assert_str_eq(failure.pointer, "/target/tether");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_are_short_and_never_invalid);
    tcase_add_loop_test(tests, a_printed_point_reads_back_as_the_same_multiple, 0, 5);
    tcase_add_test(tests, nested_values_get_their_commas);
    tcase_add_test(tests, a_problem_escapes_whatever_it_quotes);
    tcase_add_loop_test(tests, a_library_status_keeps_its_name, 1, TETHER_CABLE_TRAPPED + 1);
    tcase_add_test(tests, a_refusal_says_what_is_unproven_and_what_would_cure_it);
    tcase_add_test(tests, an_unproven_reach_says_so);
    tcase_add_test(tests, an_error_in_a_tours_target_points_at_its_finish);
}
