#include "support/refusals.h"
#include "json/requests/request.h"

#include <stdio.h>

#define SCENE "`map`:{`rows`:[`..`]},`anchor`:[0,0],`tether_length`:9"
#define TOUR "{" SCENE ",`goals`:[[1,1]],"

static const input_limits LIMITS = {.json_depth = 8,
                                    .json_values = 40,
                                    .cells = 99,
                                    .vertices = 99,
                                    .goals = 3,
                                    .trail_points = 4,
                                    .obstacles = 3,
                                    .obstacle_points = 6,
                                    .poses = 77,
                                    .configurations = 50,
                                    .time_limit_ms = 500,
                                    .tolerance_ratio = 0.01};

static plan_request *attempt(tether_task task, const char *text, problem *failure) {
    char *json = with_quotes(text);
    plan_request *parsed = plan_request_parse(NULL, task, json, strlen(text), &LIMITS, failure);
    free(json);
    return parsed;
}

static plan_request *parse(tether_task task, const char *text) {
    problem failure;
    plan_request *parsed = attempt(task, text, &failure);
    ck_assert_msg(parsed, "%s", failure.detail);
    return parsed;
}

static void expect_point(tether_point point, double x, double y) {
    ck_assert_double_eq(point.x, x);
    ck_assert_double_eq(point.y, y);
}

static const refusal REFUSALS[] = {
    {"", PROBLEM_INVALID_JSON, "", "empty"},
    {"{}\n x", PROBLEM_INVALID_JSON, "", "line 2, column 2: there is more text"},
    {"{\r\n `\xc3\xa9`: 1,\r\n}", PROBLEM_INVALID_JSON, "", "line 2, column 8: remove this comma"},
    {"{`a`:`\xe9`}", PROBLEM_INVALID_JSON, "", "not UTF-8"},
    {"{`a`:`\xed\xa0\x80`}", PROBLEM_INVALID_JSON, "", "not UTF-8"},
    {"{`a`:`\xc0\xaf`}", PROBLEM_INVALID_JSON, "", "not UTF-8"},
    {"{`a`:`x\\u0000y`}", PROBLEM_INVALID_JSON, "", "\\u0000"},
    {"{`a`:`\\ud83d`}", PROBLEM_INVALID_JSON, "", "surrogate"},
    {"{`a`:`C:\\maps`}", PROBLEM_INVALID_JSON, "", "not an escape"},
    {"{`a`:`x\ny`}", PROBLEM_INVALID_JSON, "", "line break"},
    {"// plan\n{}", PROBLEM_INVALID_JSON, "", "no comments"},
    {"{`a`:NaN}", PROBLEM_INVALID_JSON, "", "NaN"},
    {"{`a`:01}", PROBLEM_INVALID_JSON, "", "leading zero"},
    {"{`a`:1.}", PROBLEM_INVALID_JSON, "", "digit"},
    {"{'a':1}", PROBLEM_INVALID_JSON, "", "double quotes"},
    {"{`path`:[[1,2] [3,4]]}", PROBLEM_INVALID_JSON, "", "column 16: expected ','"},
    {"[1]", PROBLEM_INVALID_REQUEST, "", "must be an object"},
    {"{" SCENE "}", PROBLEM_INVALID_REQUEST, "/goals", "missing"},
    {TOUR "`anchor`:[1,1]}", PROBLEM_INVALID_REQUEST, "/anchor", "twice"},
    {TOUR "`robot_raduis`:1}", PROBLEM_INVALID_REQUEST, "/robot_raduis", "mean `robot_radius`"},
    {TOUR "`radius`:1}", PROBLEM_INVALID_REQUEST, "/radius", "mean `robot_radius`"},
    {TOUR "`Snap`:1}", PROBLEM_INVALID_REQUEST, "/Snap", "mean `snap`"},
    {TOUR "`q/~`:1}", PROBLEM_INVALID_REQUEST, "/q~1~0", "or use `map_id`, `robot_radius`"},
    {TOUR "`snap`:1e999}", PROBLEM_INVALID_REQUEST, "/snap", "finite"},
    {TOUR "`robot_radius`:null}", PROBLEM_INVALID_REQUEST, "/robot_radius", "is null"},
    {TOUR "`snap`:-1}", PROBLEM_INVALID_REQUEST, "/snap", "0 or more"},
    {TOUR "`tolerance`:-1}", PROBLEM_INVALID_REQUEST, "/tolerance", "0 or more"},
    {TOUR "`snap`:`1`}", PROBLEM_INVALID_REQUEST, "/snap", "a number, not the text"},
    {TOUR "`finish`:`end`}", PROBLEM_INVALID_REQUEST, "/finish", "\"start\" or \"last_goal\""},
    {TOUR "`allow_self_crossing`:0}", PROBLEM_INVALID_REQUEST, "/allow_self_crossing", "true or"},
    {TOUR "`map_id`:`a`}", PROBLEM_INVALID_REQUEST, "/map_id", "both"},
    {TOUR "`start`:[[0,0],[1,1]]}", PROBLEM_INVALID_REQUEST, "/start", "{\"tether\""},
    {TOUR "`start`:{`tether`:[[0,0],[1]]}}", PROBLEM_INVALID_REQUEST, "/start/tether/1", "[x, y]"},
    {TOUR "`start`:{`tether`:[[0,1e999]]}}", PROBLEM_INVALID_REQUEST, "/start/tether/0/1",
     "finite"},
    {TOUR "`start`:{`tether`:[[0,0]],`position`:[1,1]}}", PROBLEM_INVALID_REQUEST,
     "/start/position", "not where"},
    {"{" SCENE ",`goals`:[[1,1],{`pos`:[1,1]}]}", PROBLEM_INVALID_REQUEST, "/goals/1/pos",
     "mean `position`"},
    {"{" SCENE ",`goals`:[{`id`:1.5,`position`:[1,1]}]}", PROBLEM_INVALID_REQUEST, "/goals/0/id",
     "whole number"},
    {"{`map_id`:`../x`,`anchor`:[0,0],`tether_length`:9,`goals`:[]}", PROBLEM_UNKNOWN_MAP,
     "/map_id", "64 characters"},
    {"{`map`:{`rows`:[1]},`anchor`:[0,0],`tether_length`:9,`goals`:[]}", PROBLEM_INVALID_MAP,
     "/map/rows/0", "text"},
    {TOUR "`anchors`:1}", PROBLEM_INVALID_REQUEST, "/anchors", "Remove it, or use `map_id`"},
    {TOUR "`start`:{`x`:1,`y`:1,`z`:0,`yaw`:0,`xx`:1}}", PROBLEM_INVALID_REQUEST, "/start/xx",
     "Remove it."},
    {TOUR "`start`:{`x`:1,`y`:1,`id`:1}}", PROBLEM_INVALID_REQUEST, "/start/id", "not a known"},
    {TOUR "`start`:{`x`:1,`y`:1,`pose`:[2,2]}}", PROBLEM_INVALID_REQUEST, "/start/pose",
     "not a known"},
    {TOUR "`start`:{`pose`:{`orientation`:{}}}}", PROBLEM_INVALID_REQUEST, "/start/pose/position",
     "missing"},
    {TOUR "`start`:{`pose`:{`position`:{`x`:null,`y`:1}}}}", PROBLEM_INVALID_REQUEST,
     "/start/pose/position/x", "missing"},
    {TOUR "`start`:{`header`:{},`poses`:[]}}", PROBLEM_INVALID_REQUEST, "/start",
     "{\"tether\": path}"},
    {TOUR "`start`:{`tether`:{`header`:{}}}}", PROBLEM_INVALID_REQUEST, "/start/tether/poses",
     "missing"},
    {TOUR "`start`:{`tether`:{`poses`:[[0,0],{`header`:{}}]}}}", PROBLEM_INVALID_REQUEST,
     "/start/tether/poses/1/pose", "missing"},
    {TOUR "`finish`:3}", PROBLEM_INVALID_REQUEST, "/finish", "a point, a state"},
    {TOUR "`finish`:{`tether`:[[0]]}}", PROBLEM_INVALID_REQUEST, "/finish/tether/0", "[x, y]"},
    {TOUR "`spacing`:0}", PROBLEM_INVALID_REQUEST, "/spacing", "above 0"},
    {TOUR "`preferred_clearance`:-1}", PROBLEM_INVALID_REQUEST, "/preferred_clearance",
     "0 or more"},
    {TOUR "`obstacles`:{}}", PROBLEM_INVALID_REQUEST, "/obstacles", "a list of rings, lines"},
    {TOUR "`obstacles`:[[]]}", PROBLEM_INVALID_REQUEST, "/obstacles/0", "empty"},
    {TOUR "`obstacles`:[null]}", PROBLEM_INVALID_REQUEST, "/obstacles/0", "a ring"},
    {TOUR "`obstacles`:[{`line`:[[0,0]]}]}", PROBLEM_INVALID_REQUEST, "/obstacles/0/line",
     "two points"},
    {TOUR "`obstacles`:[{`line`:[[0,0],[1,1]],`radius`:1}]}", PROBLEM_INVALID_REQUEST,
     "/obstacles/0/radius", "Remove it."},
    {TOUR "`obstacles`:[{`centre`:[0,0],`radius`:1}]}", PROBLEM_INVALID_REQUEST,
     "/obstacles/0/centre", "mean `center`"},
    {TOUR "`obstacles`:[{`center`:[0,0]}]}", PROBLEM_INVALID_REQUEST, "/obstacles/0/radius",
     "missing"},
    {TOUR "`obstacles`:[{`center`:[0,0],`radius`:-1}]}", PROBLEM_INVALID_REQUEST,
     "/obstacles/0/radius", "0 or more"},
    {TOUR "`obstacles`:[[[0,0]],[[0,0]],[[0,0]],[[0,0]]]}", PROBLEM_TOO_LARGE, "/obstacles",
     "--max-obstacles"},
    {TOUR "`obstacles`:[[[0,0],[1,0],[1,1],[0,1]],{`line`:[[0,0],[1,0],[1,1]]}]}",
     PROBLEM_TOO_LARGE, "/obstacles/1/line", "--max-obstacle-points"},
    {"[[[[[[[[[]]]]]]]]]", PROBLEM_TOO_LARGE, "", "--max-json-depth"},
    {"[0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0]",
     PROBLEM_TOO_LARGE, "", "--max-json-values"},
    {"{" SCENE ",`goals`:[[1,1],[1,1],[1,1],[1,1]]}", PROBLEM_TOO_LARGE, "/goals", "--max-goals"},
    {TOUR "`start`:{`tether`:[[0,0],[0,0],[0,0],[0,0],[0,0]]}}", PROBLEM_TOO_LARGE, "/start/tether",
     "--max-trail-points"},
    {TOUR "`time_limit_ms`:501}", PROBLEM_TOO_LARGE, "/time_limit_ms", "--max-time-limit-ms"},
    {TOUR "`robot_radius`:1,`tolerance`:0.009}", PROBLEM_TOO_LARGE, "/tolerance",
     "--min-tolerance-ratio"},
};

START_TEST(a_mistake_is_named) {
    problem failure;
    ck_assert_ptr_null(attempt(TETHER_TASK_TMV, REFUSALS[_i].json, &failure));
    expect_refusal(&failure, &REFUSALS[_i]);
}

START_TEST(a_body_cut_anywhere_is_invalid_json) {
    char text[] = TOUR "`start`:{`tether`:[[-1.5e+1,0]]},`a\\u00e9\xc3\xa9`:[true,null]}";
    for (size_t length = strlen(text); length-- > 0;) {
        problem failure;
        text[length] = '\0';
        ck_assert_ptr_null(attempt(TETHER_TASK_TMV, text, &failure));
        ck_assert_int_eq(failure.code, PROBLEM_INVALID_JSON);
    }
}

START_TEST(every_field_arrives) {
    plan_request *parsed =
        parse(TETHER_TASK_TTSP,
              "{" SCENE ",`goals`:[[1,2,3],{`id`:`d\\u00e9`,`position`:{`x`:4,`y`:5,`z`:6}},"
              "{`id`:7,`x`:8,`y`:9}],`robot_radius`:2,`tolerance`:0.02,`snap`:0.5,`start`:[3,4],"
              "`finish`:`last_goal`,`on_unreachable`:`skip`,`allow_self_crossing`:false,"
              "`time_limit_ms`:500}");
    const tether_request *request = &parsed->request;
    ck_assert_uint_eq(request->goal_count, 3);
    expect_point(request->goals[0], 1, 2);
    expect_point(request->goals[1], 4, 5);
    expect_point(request->goals[2], 8, 9);
    ck_assert(!parsed->goal_ids[0].text && !parsed->goal_ids[0].is_number);
    ck_assert_str_eq(parsed->goal_ids[1].text, "d\xc3\xa9");
    ck_assert_double_eq(parsed->goal_ids[2].number, 7);
    ck_assert(request->tether_length == 9 && request->robot_radius == 2);
    ck_assert(request->tolerance == 0.02 && request->snap == 0.5 && request->time_limit_ms == 500);
    ck_assert(request->skip_unreachable && !request->allow_self_crossing);
    ck_assert_int_eq(request->finish, TETHER_FINISH_LAST_GOAL);
    ck_assert_int_eq(request->start.kind, TETHER_POSE_POINT);
    expect_point(request->start.position, 3, 4);
    ck_assert_str_eq(parsed->map_id, parsed->map->id);
    plan_request_free(parsed);
}

START_TEST(null_is_absent_and_defaults_stay_within_the_limits) {
    plan_request *parsed = parse(TETHER_TASK_CONFIGURATIONS, TOUR "`start`:null,`snap`:null}");
    ck_assert_int_eq(parsed->request.start.kind, TETHER_POSE_HOME);
    ck_assert_double_lt(parsed->request.snap, 0);
    ck_assert_double_eq(parsed->request.time_limit_ms, 500);
    ck_assert_uint_eq(parsed->request.limit, 50);
    plan_request_free(parsed);
    problem failure;
    ck_assert_ptr_null(attempt(TETHER_TASK_CONFIGURATIONS, TOUR "`limit`:51}", &failure));
    expect_refusal(&failure, &(refusal){"", PROBLEM_TOO_LARGE, "/limit", "--max-configurations"});
}

START_TEST(the_members_of_another_form_of_point_may_be_null) {
    plan_request *parsed =
        parse(TETHER_TASK_TMV, "{" SCENE ",`goals`:[{`id`:null,`position`:[1,2],`x`:null,`y`:null},"
                               "{`position`:null,`x`:3,`y`:4}]}");
    expect_point(parsed->request.goals[0], 1, 2);
    expect_point(parsed->request.goals[1], 3, 4);
    plan_request_free(parsed);
}

START_TEST(a_trail_mixes_forms_of_points_under_an_escaped_key) {
    plan_request *parsed =
        parse(TETHER_TASK_CHECK, "{" SCENE ",`p\\u0061th`: [ [ -1 , 2.5e1 ] ,{`y`:4,`x`:3},\n"
                                 "[0.1,12345678901,7],[-0.25,0] ] }");
    tether_line path = parsed->request.path;
    ck_assert_uint_eq(path.count, 4);
    expect_point(path.points[0], -1, 25);
    expect_point(path.points[1], 3, 4);
    expect_point(path.points[2], 0.1, 12345678901);
    expect_point(path.points[3], -0.25, 0);
    plan_request_free(parsed);
}

#define ROS1_HEADER "`header`:{`seq`:1,`stamp`:{`secs`:2,`nsecs`:3},`frame_id`:`map`}"
#define ROS2_HEADER "`header`:{`stamp`:{`sec`:2,`nanosec`:3},`frame_id`:``}"
#define POSE "`position`:{`x`:4.0,`y`:-5.5,`z`:0.1},`orientation`:{`x`:0,`y`:0,`z`:1,`w`:0}"

static const char *const POINT_MEMBERS[] = {
    POSE,
    ROS1_HEADER ",`pose`:{" POSE "}",
    ROS2_HEADER ",`pose`:{" POSE "}",
    ROS2_HEADER ",`pose`:{`pose`:{" POSE "},`covariance`:[0.25,0]}",
    ROS1_HEADER ",`point`:{`x`:4,`y`:-5.5,`z`:0}",
    "`x`:4,`y`:-5.5,`yaw`:1,`distance`:2,`paid_out`:3,`goal`:0",
};

static plan_request *parse_joined(tether_task task, const char *before, const char *members,
                                  const char *after) {
    char text[400];
    (void)snprintf(text, sizeof text, "{" SCENE ",%s%s%s}", before, members, after);
    return parse(task, text);
}

START_TEST(a_ros_message_goes_wherever_a_point_does) {
    const char *point = POINT_MEMBERS[_i];
    plan_request *goal = parse_joined(TETHER_TASK_TP, "`goal`:{`id`:`a`,", point, "}");
    expect_point(goal->request.goals[0], 4, -5.5);
    ck_assert_str_eq(goal->goal_ids[0].text, "a");
    plan_request *target = parse_joined(TETHER_TASK_TR, "`target`:{", point, "}");
    ck_assert_int_eq(target->request.target.kind, TETHER_POSE_POINT);
    expect_point(target->request.target.position, 4, -5.5);
    plan_request *path =
        parse_joined(TETHER_TASK_CHECK, "`path`:{" ROS2_HEADER ",`poses`:[[0,0],{", point, "}]}");
    ck_assert_uint_eq(path->request.path.count, 2);
    expect_point(path->request.path.points[1], 4, -5.5);
    plan_request *circle =
        parse_joined(TETHER_TASK_REACH, "`obstacles`:[{`center`:{", point, "},`radius`:1}]");
    expect_point(circle->request.obstacles[0].center, 4, -5.5);
    plan_request_free(goal);
    plan_request_free(target);
    plan_request_free(path);
    plan_request_free(circle);
}

START_TEST(obstacles_keep_their_kind_and_their_own_points) {
    plan_request *parsed = parse(TETHER_TASK_TMV, TOUR
                                 "`obstacles`:[[[1,2],[3,4],[5,6]],"
                                 "{`line`:[[7,8],{`x`:9,`y`:10}]},{`radius`:2,`center`:[11,12]}]}");
    const tether_shape *shapes = parsed->request.obstacles;
    ck_assert_uint_eq(parsed->request.obstacle_count, 3);
    ck_assert(shapes[0].kind == TETHER_SHAPE_RING && shapes[0].points.count == 3);
    expect_point(shapes[0].points.points[0], 1, 2);
    ck_assert(shapes[1].kind == TETHER_SHAPE_LINE && shapes[1].points.count == 2);
    expect_point(shapes[1].points.points[1], 9, 10);
    ck_assert(shapes[2].kind == TETHER_SHAPE_CIRCLE && shapes[2].radius == 2);
    expect_point(shapes[2].center, 11, 12);
    plan_request_free(parsed);
}

START_TEST(a_tour_takes_a_state_to_finish_in_and_options_for_its_path) {
    plan_request *parsed =
        parse(TETHER_TASK_TTSP, TOUR "`finish`:{`tether`:{`poses`:[[0,0],[2,3]]}},"
                                     "`preferred_clearance`:0.5,`spacing`:0.25}");
    const tether_request *request = &parsed->request;
    ck_assert(request->finish == TETHER_FINISH_TARGET &&
              request->target.kind == TETHER_POSE_TETHER);
    expect_point(request->target.tether.points[1], 2, 3);
    ck_assert(request->preferred_clearance == 0.5 && request->spacing == 0.25);
    ck_assert_uint_eq(request->max_poses, 77);
    plan_request_free(parsed);
    problem failure;
    ck_assert_ptr_null(attempt(TETHER_TASK_CONFIGURATIONS, TOUR "`spacing`:1}", &failure));
    expect_refusal(&failure, &(refusal){"", PROBLEM_INVALID_REQUEST, "/spacing", "not a known"});
}

/* Bit 0: big-endian; bit 1: a byte-order mark; bit 2: UTF-32 instead of UTF-16. */
START_TEST(wide_text_is_read) {
    static const char text[] = "{" SCENE ",`goal`:{`id`:`\xe9`,`position`:[1,2]}}";
    size_t width = _i & 4 ? 4 : 2, length = 0;
    char body[4 * sizeof text] = {0};
    for (int i = _i & 2 ? -1 : 0; i < (int)strlen(text); i++, length += width) {
        unsigned code = i < 0 ? 0xfeff : text[i] == '`' ? '"' : (unsigned char)text[i];
        body[length + (_i & 1 ? width - 1 : 0)] = (char)code;
        body[length + (_i & 1 ? width - 2 : 1)] = (char)(code >> 8);
    }
    problem failure;
    plan_request *parsed =
        plan_request_parse(NULL, TETHER_TASK_TP, body, length, &LIMITS, &failure);
    ck_assert_msg(parsed, "%s", failure.detail);
    ck_assert_str_eq(parsed->goal_ids[0].text, "\xc3\xa9");
    plan_request_free(parsed);
    ck_assert_ptr_null(
        plan_request_parse(NULL, TETHER_TASK_TP, body, length - 1, &LIMITS, &failure));
    ck_assert_int_eq(failure.code, PROBLEM_INVALID_JSON);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_mistake_is_named, 0, ROWS_OF(REFUSALS));
    tcase_add_test(tests, a_body_cut_anywhere_is_invalid_json);
    tcase_add_test(tests, every_field_arrives);
    tcase_add_test(tests, null_is_absent_and_defaults_stay_within_the_limits);
    tcase_add_test(tests, the_members_of_another_form_of_point_may_be_null);
    tcase_add_test(tests, a_trail_mixes_forms_of_points_under_an_escaped_key);
    tcase_add_loop_test(tests, a_ros_message_goes_wherever_a_point_does, 0, ROWS_OF(POINT_MEMBERS));
    tcase_add_test(tests, obstacles_keep_their_kind_and_their_own_points);
    tcase_add_test(tests, a_tour_takes_a_state_to_finish_in_and_options_for_its_path);
    tcase_add_loop_test(tests, wide_text_is_read, 0, 8);
}
