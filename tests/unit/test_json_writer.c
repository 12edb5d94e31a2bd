#include "support/refusals.h"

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

void add_tests(TCase *tests) {
    tcase_add_test(tests, numbers_are_short_and_never_invalid);
    tcase_add_loop_test(tests, a_printed_point_reads_back_as_the_same_multiple, 0, 5);
    tcase_add_test(tests, nested_values_get_their_commas);
    tcase_add_test(tests, a_problem_escapes_whatever_it_quotes);
    tcase_add_loop_test(tests, a_library_status_keeps_its_name, 1, TETHER_INTERNAL + 1);
}
