#include "support/cells.h"
#include "json/map/build.h"

/* Worked out with another SHA-256 program from the layout in json/map/format.h. Clients and stores
 * hold ids like these, so they can never change. */
#define POLYGON_ID "c1dd18e1e868515601722d8bfb904f36336004a684a7008b32ed18ab192b046e"
#define IMAGE_ID "7393029a5d5b11b9094debd9322b891dadf4c484ddd3569eb08cde15b8181bd8"
#define GRID_ID "1df760039432b4e7dd7fa55e6d24b6f30ff5dccb7b4e3af7e801228f0840f055"
#define ROWS_ID "399a6ddc901565d9a821a0a801b9a13965c4564e9d9214a27b0d21ea7e6ebd9f"
#define SHAPES_ID "094ab0029c571fd951009994ea6e08f075e58d75a652b761905344618e70d320"
#define NAN_YAW_ID "328ef0cc376a0f02875716e43195c18e5c750ab36355d2c860f2217ed7399794"

#define PGM "P5 2 1 255\n\xfe\xff"
#define SETTINGS "`resolution`:0.05,`origin`:[-1,2,0.5],`negate`:1"
#define INFO                                                                                       \
    "`info`:{`width`:3,`height`:1,`resolution`:2,`map_load_time`:{`secs`:1},`origin`:{"            \
    "`position`:{`x`:1,`y`:0,`z`:0},`orientation`:{`x`:0,`y`:0,`z`:0.6,`w`:0.8}}}"
#define GRID "{" INFO ",`data`:[0,100,-1]}"
#define YAML "resolution: 0.05\norigin: [-1, 2, 0.5]\n"

static const input_limits LIMITS = {.json_depth = 9, .json_values = 99, .cells = 6, .vertices = 30};

static map_spec *from_json(const char *text, problem *failure) {
    char *json = with_quotes(text);
    map_spec *spec = map_spec_from_json(json, strlen(text), &LIMITS, failure);
    free(json);
    return spec;
}

static map_spec *from_yaml(const char *yaml, problem *failure) {
    return map_spec_from_files(yaml, strlen(yaml), PGM, strlen(PGM), &LIMITS, failure);
}

static const char *const SPELLINGS[][2] = {
    {POLYGON_ID, "{`boundary`:[[0,0],[9,0],[0,9]],`obstacles`:[[[1,1],[2,1],[1,2]]]}"},
    {POLYGON_ID, "{`obstacles` : [ [[1,1.0],{`x`:2,`y`:1,`z`:5},[1,2,3]] ],\n"
                 "`boundary`:[[-0.0,0],[9e0,0],[0,9]]}"},
    {IMAGE_ID, "{`image`:`UDUgMiAxIDI1NQr+/w==`," SETTINGS "}"},
    {IMAGE_ID, "{`image`:`UDUgMiAx\\r\\nIDI1NQr\\u002b\\/w==\\n`," SETTINGS "}"},
    {IMAGE_ID, "{`image`:`UDUgMiAxIDI1NQr-_w`," SETTINGS ",`model`:`x`,`free_thresh`:0.196}"},
    {IMAGE_ID, "{`image`:`data:image/x-portable-graymap;base64,UDUgMiAxIDI1NQr+/w==`,"
               "`resolution`:`5e-2`,`origin`:[-1,2,0.5],`negate`:true,`mode`:`Trinary`}"},
    {GRID_ID, GRID},
    {GRID_ID, "{`header`:{`frame_id`:`map`}," INFO ",`data`:[ 0.0 , 1e2, -1 ]}"},
    {GRID_ID, "{" INFO ",`data`:`AGT/`}"},
    {GRID_ID, "{`op`:`publish`,`topic`:`/map`,`msg`:" GRID "}"},
    {GRID_ID, "{`op`:`service_response`,`result`:true,`values`:{`map`:" GRID "}}"},
    {SHAPES_ID, "{`boundary`:[[0,0],[9,0],[0,9]],`obstacles`:[{`line`:[[1,1],[2,1]]},"
                "{`center`:[3,3],`radius`:0.5},[[1,2],[2,2]]]}"},
    {SHAPES_ID, "{`boundary`:[[0,0],[9,0],[0,9]],`obstacles`:[ {`line`:[{`x`:1,`y`:1},[2,1,0]]} , "
                "{`radius`:5e-1,`center`:{`x`:3,`y`:3}} , [[1,2],{`x`:2,`y`:2}] ]}"},
    {NAN_YAW_ID, "{`image`:`UDUgMiAxIDI1NQr+/w==`,`origin`:[0,0,`-nan`]}"},
    {NAN_YAW_ID, "{`image`:`UDUgMiAxIDI1NQr+/w==`,`origin`:{`x`:0,`y`:0,`yaw`:`NaN`}}"},
    {ROWS_ID, "{`rows`:[`.#`,`..`]}"},
    {ROWS_ID, "{`origin`:[0,0],`resolution`:1,`unknown`:`solid`,`rows`:[`.#`,`..`]}"},
};

START_TEST(every_spelling_of_a_map_has_its_one_id) {
    problem failure;
    map_spec *spec = from_json(SPELLINGS[_i][1], &failure);
    ck_assert_msg(spec, "%s", failure.detail);
    ck_assert_str_eq(spec->id, SPELLINGS[_i][0]);
    map_spec *stored = map_spec_decode(spec->bytes, spec->length, &failure);
    ck_assert_str_eq(stored->id, spec->id);
    tether_map *map = map_spec_build(stored, &LIMITS, "", &failure);
    ck_assert_msg(map, "%s", failure.detail);
    tether_map_free(map);
    free(stored);
    free(spec);
}

static const char *const YAML_FILES[] = {
    (YAML "negate: 1\n---\n"),
    (YAML "negate\xc2\xa0:\xc2\xa0true"),
    "image: map.pgm\n" YAML "negate: 1\noccupied_thresh: 0.65\nfree_thresh: 0.196\n\n",
    "\xef\xbb\xbf# saved\r\nimage: ../other/map.pgm # moved\r\nresolution: 5e-2\r\norigin:\r\n"
    "  - -1.0\r\n  - +2\r\n  - .5\r\nnegate: true\r\n",
    "---\nimage: C:\\maps\\b\xfcro.pgm\n" YAML
    "negate: 'yes'\nmode: ~\nextra: {a: &b [1], c: *b}\n",
};

START_TEST(two_files_have_the_id_of_their_json) {
    problem failure;
    map_spec *spec = from_yaml(YAML_FILES[_i], &failure);
    ck_assert_msg(spec, "%s", failure.detail);
    ck_assert_str_eq(spec->id, IMAGE_ID);
    free(spec);
}

static const char *const NOT_NUMBERS[] = {"-nan",      "nan",       ".nan",   "-.NaN",
                                          "-nan(ind)", "-1.#IND00", "1.#QNAN"};

START_TEST(a_yaw_may_be_no_number_in_any_spelling) {
    char yaml[80];
    (void)snprintf(yaml, sizeof yaml, "resolution: 1\norigin: [0, 0, %s]\n", NOT_NUMBERS[_i]);
    problem failure;
    map_spec *spec = from_yaml(yaml, &failure);
    ck_assert_msg(spec, "%s", failure.detail);
    ck_assert_str_eq(spec->id, NAN_YAW_ID);
    expect_warnings(map_spec_build(spec, &LIMITS, "", &failure), "yaw_not_a_number");
    free(spec);
}

#define TEN "[[1,1],[2,1],[3,1],[4,1],[5,1],[5,2],[4,2],[3,2],[2,2],[1,2]]"
#define AMONG(shapes) "{`boundary`:[[0,0],[9,0],[0,9]],`obstacles`:[[[1,1],[2,1]]," shapes "]}"

static const refusal BAD_JSON[] = {
    {"{`boundary`:[],`obstacles`:{`line`:[]}}", PROBLEM_INVALID_MAP, "/obstacles", "a list"},
    {AMONG(TEN "," TEN "," TEN), PROBLEM_TOO_LARGE, "/obstacles/3", "--max-vertices"},
    {AMONG("7"), PROBLEM_INVALID_MAP, "/obstacles/1", "a ring"},
    {AMONG("[[1,1]]"), PROBLEM_INVALID_MAP, "/obstacles/1", "1 point"},
    {AMONG("{`x`:1,`y`:1}"), PROBLEM_INVALID_MAP, "/obstacles/1", "is a point"},
    {AMONG("{`line`:[[1,1]]}"), PROBLEM_INVALID_MAP, "/obstacles/1/line", "two points"},
    {AMONG("{`line`:[[1,1],2]}"), PROBLEM_INVALID_MAP, "/obstacles/1/line/1", "a point"},
    {AMONG("{`line`:[[1,1],[1,1]]}"), PROBLEM_INVALID_MAP, "/obstacles/1", "coincide"},
    {AMONG("{`line`:[[1,1],[2,2]],`radius`:1}"), PROBLEM_INVALID_MAP, "/obstacles/1/radius",
     "not a known field"},
    {AMONG("{`centre`:[1,1],`radius`:1}"), PROBLEM_INVALID_MAP, "/obstacles/1/centre", "`center`"},
    {AMONG("{`center`:[1,1]}"), PROBLEM_INVALID_MAP, "/obstacles/1/radius", "missing"},
    {AMONG("{`center`:[1,1],`radius`:-1}"), PROBLEM_INVALID_MAP, "/obstacles/1/radius",
     "0 or more"},
    {"{`rows`:[`.`],`origin`:[0,0,`nan`]}", PROBLEM_INVALID_MAP, "/origin/2", "a number"},
    {"{}", PROBLEM_INVALID_MAP, "", "no known form"},
    {"{`rows`:[`.`],`boundary`:[]}", PROBLEM_INVALID_MAP, "", "both"},
    {"{`boundry`:[]}", PROBLEM_INVALID_MAP, "/boundry", "mean `boundary`"},
    {"{`boundary`:[],`obstacle`:[]}", PROBLEM_INVALID_MAP, "/obstacle", "mean `obstacles`"},
    {"{`boundary`:[],`obstacles`:[[1,2]]}", PROBLEM_INVALID_MAP, "/obstacles/0/0", "a point"},
    {"{`boundary`:[],`obstacles`:[{}]}", PROBLEM_INVALID_MAP, "/obstacles/0", "a ring"},
    {"{`boundary`:[],`obstacles`:[[]]}", PROBLEM_INVALID_MAP, "/obstacles/0", "empty"},
    {"{`image`:``,`obstacles`:[]}", PROBLEM_INVALID_MAP, "/obstacles", "no effect"},
    {"{`image`:``,`robot_radius`:1}", PROBLEM_INVALID_MAP, "/robot_radius", "beside `map`"},
    {"{`image`:``,`yaml`:`resolution: 2`}", PROBLEM_INVALID_MAP, "/yaml", "beside `image`"},
    {"{`map`:{`image`:``},`resolution`:2}", PROBLEM_INVALID_MAP, "/resolution", "map itself"},
    {"{" INFO ",`data`:[0,0,0],`origin`:[1,1]}", PROBLEM_INVALID_MAP, "/origin", "`info`"},
    {"{" INFO ",`data`:[0,0,0],`obstacles`:[]}", PROBLEM_INVALID_MAP, "/obstacles", "no effect"},
    {"{`info`:{`width`:1,`height`:1,`resolution`:1,`origin`:{`position`:{`x`:0,`y`:0},"
     "`orientation`:{`yaw`:1}}},`data`:[0]}",
     PROBLEM_INVALID_MAP, "/info/origin/orientation/yaw", "quaternion"},
    {"{`boundary`:[],`unknown`:7}", PROBLEM_INVALID_MAP, "/unknown", "free"},
    {"{`image`:`map.pgm`}", PROBLEM_INVALID_MAP, "/image", "file name"},
    {"{`image`:`UD*g`}", PROBLEM_INVALID_MAP, "/image", "base64"},
    {"{`image`:``,`resolutoin`:2}", PROBLEM_INVALID_MAP, "/resolutoin", "mean `resolution`"},
    {"{`image`:``,`free_threshold`:0}", PROBLEM_INVALID_MAP, "/free_threshold", "`free_thresh`"},
    {"{`image`:``,`resolution`:null}", PROBLEM_INVALID_MAP, "/resolution", "is null"},
    {"{`image`:``,`negate`:2}", PROBLEM_INVALID_MAP, "/negate", "0, 1"},
    {"{" INFO ",`data`:[0,0]}", PROBLEM_INVALID_MAP, "/data", "has 2 cells"},
    {"{" INFO ",`data`:[0,0,0,0]}", PROBLEM_INVALID_MAP, "/data", "has 4 cells"},
    {"{`msg`:{" INFO ",`data`:[0,255,0]}}", PROBLEM_INVALID_MAP, "/msg/data/1", "not 255"},
    {"{" INFO ",`data`:[0,0.5,0]}", PROBLEM_INVALID_MAP, "/data/1", "whole number"},
    {"{`info`:{`width`:1,`height`:1,`resolution`:1,`origin`:{`position`:{`x`:0,`y`:0},"
     "`orientation`:{`x`:1,`w`:0}}},`data`:[0]}",
     PROBLEM_INVALID_MAP, "/info/origin/orientation", "tilts"},
    {"{`info`:{`width`:7,`height`:1},`data`:[]}", PROBLEM_TOO_LARGE, "/info", "--max-cells"},
    {"{`rows`:[`.......`]}", PROBLEM_TOO_LARGE, "/rows", "--max-cells"},
    {AMONG("{`center`:[3,3],`radius`:1},[[1,1],[2,1],[1,2]]"), PROBLEM_TOO_LARGE, "",
     "--max-vertices"},
};

START_TEST(a_mistake_in_json_is_named) {
    problem failure;
    map_spec *spec = from_json(BAD_JSON[_i].json, &failure);
    ck_assert(!spec || !map_spec_build(spec, &LIMITS, "", &failure));
    free(spec);
    expect_refusal(&failure, &BAD_JSON[_i]);
}

static const refusal BAD_YAML[] = {
    {"", PROBLEM_INVALID_MAP, "", "not a map's YAML"},
    {"resolution:0.05", PROBLEM_INVALID_MAP, "", "space after the colon"},
    {"image: a.pgm\n", PROBLEM_INVALID_MAP, "/resolution", "missing"},
    {"resolution: 0,05\n", PROBLEM_INVALID_MAP, "/resolution", "0,05"},
    {"resolution: 1\norigin: [-nan, 0, 0]\n", PROBLEM_INVALID_MAP, "/origin/0", "a number"},
    {"resolution: 1\norigin: [0, 0, nano]\n", PROBLEM_INVALID_MAP, "/origin/2", "a number"},
    {YAML "free_thresh:\n", PROBLEM_INVALID_MAP, "/free_thresh", "a number"},
    {YAML "resolution: 1\n", PROBLEM_INVALID_MAP, "/resolution", "twice"},
    {YAML "<<: {negate: 1}\n", PROBLEM_INVALID_MAP, "/<<", "no effect"},
    {YAML "---\nnegate: 1\n", PROBLEM_INVALID_MAP, "", "second document"},
    {YAML "mode: binary\n", PROBLEM_INVALID_MAP, "/mode", "\"scale\" or \"raw\""},
    {YAML "negate: 0: 1\n", PROBLEM_INVALID_MAP, "", "line 3, column 10"},
    {"resolution: 1\norigin: [0,5, 1,5, 0]\n", PROBLEM_INVALID_MAP, "/origin", "list of 5"},
    {"a: [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", PROBLEM_INVALID_MAP, "", "YAML file at line"},
    {"P5 1 1 255\n\x01", PROBLEM_INVALID_MAP, "", "not text"},
};

START_TEST(a_mistake_in_yaml_is_named) {
    problem failure;
    ck_assert_ptr_null(from_yaml(BAD_YAML[_i].json, &failure));
    expect_refusal(&failure, &BAD_YAML[_i]);
}

START_TEST(a_stored_map_cut_short_is_never_read_past_its_end) {
    problem failure;
    map_spec *spec = from_json(SPELLINGS[_i][1], &failure);
    for (size_t length = 0; length < spec->length; length++) {
        map_spec *cut = map_spec_decode(spec->bytes, length, &failure);
        ck_assert(cut ? strcmp(cut->id, spec->id) != 0 : failure.code == PROBLEM_STORAGE_FAILURE);
        tether_map_free(cut ? map_spec_build(cut, &LIMITS, "", &failure) : NULL);
        free(cut);
    }
    spec->bytes[7]++;
    ck_assert_ptr_null(map_spec_decode(spec->bytes, spec->length, &failure));
    expect_refusal(&failure, &(refusal){"", PROBLEM_STORAGE_FAILURE, "", "newer release"});
    free(spec);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_spelling_of_a_map_has_its_one_id, 0, ROWS_OF(SPELLINGS));
    tcase_add_loop_test(tests, two_files_have_the_id_of_their_json, 0, ROWS_OF(YAML_FILES));
    tcase_add_loop_test(tests, a_yaw_may_be_no_number_in_any_spelling, 0, ROWS_OF(NOT_NUMBERS));
    tcase_add_loop_test(tests, a_mistake_in_json_is_named, 0, ROWS_OF(BAD_JSON));
    tcase_add_loop_test(tests, a_mistake_in_yaml_is_named, 0, ROWS_OF(BAD_YAML));
    tcase_add_loop_test(tests, a_stored_map_cut_short_is_never_read_past_its_end, 0,
                        ROWS_OF(SPELLINGS));
}
