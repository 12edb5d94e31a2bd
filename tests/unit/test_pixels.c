/* What a pixel means where the releases of ROS disagree. */
#include "support/cells.h"

#include <png.h>

#define DIFFER "ros_releases_differ"

typedef struct pixel_case {
    uint8_t rgba[4];
    bool has_alpha;
    char cell;
    const char *warnings, *warnings_if_unknown_is_free;
} pixel_case;

/* A free pixel, and then the one in question. */
static tether_map *map_with(const pixel_case *c, const tether_map_options *options) {
    uint8_t floor = options->raw || options->negate ? 0 : 255,
            pixels[8] = {floor, floor, floor, 255};
    memcpy(pixels + (c->has_alpha ? 4 : 3), c->rgba, 4);
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = 2,
                     .height = 1,
                     .format = c->has_alpha ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB};
    uint8_t file[256];
    size_t length = sizeof file;
    ck_assert(png_image_write_to_memory(&png, file, &length, 0, pixels, 0, NULL));
    return tether_map_from_image(file, length, options, NULL);
}

static void expect_pixel(const pixel_case *c, tether_map_options options) {
    tether_error none = {0};
    expect_cells(map_with(c, &options), &none, (char[]){'.', c->cell, '\0'});
    expect_warnings(map_with(c, &options), c->warnings);
    options.unknown_is_free = true;
    expect_cells(map_with(c, &options), &none, c->cell == '#' ? ".#" : "..");
    expect_warnings(map_with(c, &options), c->warnings_if_unknown_is_free);
}

static const pixel_case TRINARY[] = {
    {{0, 0, 0, 255}, true, '#', "", ""},
    {{0, 0, 0, 254}, true, '#', "", DIFFER}, /* unknown in Jazzy */
    {{0, 0, 0, 1}, true, '#', "", DIFFER},
    {{0, 0, 0, 0}, true, '?', "", DIFFER}, /* occupied in ROS 1 */
    {{255, 255, 255, 254}, true, '.', DIFFER, ""},
    {{255, 255, 255, 128}, true, '.', DIFFER, ""},
    {{255, 255, 255, 127}, true, '?', DIFFER, ""},
    {{255, 255, 255, 0}, true, '?', "", ""},
    {{205, 205, 205}, false, '?', "", ""},
    {{205, 205, 205, 255}, true, '?', DIFFER, ""}, /* averaging alpha in makes it free */
    {{80, 80, 80, 255}, true, '#', "", DIFFER},    /* and this unknown */
    {{255, 0, 0}, false, '#', "", ""},
    {{0, 255, 0}, false, '#', "", DIFFER},     /* mean 85, luma 150 */
    {{120, 0, 255}, false, '#', "", DIFFER},   /* mean 125, luma 65 */
    {{255, 255, 0}, false, '?', DIFFER, ""},   /* mean 170, luma 226 */
    {{255, 150, 255}, false, '?', DIFFER, ""}, /* mean 220, luma 193 */
    {{255, 250, 240}, false, '.', "", ""},
};

START_TEST(colour_and_alpha_never_open_a_wall) {
    expect_pixel(&TRINARY[_i], (tether_map_options)TETHER_MAP_OPTIONS_INIT);
}

static tether_map_options with_thresholds(double free_thresh, double occupied_thresh) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.free_thresh = free_thresh;
    options.occupied_thresh = occupied_thresh;
    return options;
}

START_TEST(a_grey_at_a_threshold_is_past_it) {
    tether_map_options options = with_thresholds(0.2, 0.6);
    expect_pixel(&(pixel_case){{204, 204, 204}, false, '.', DIFFER, ""}, options);
    expect_pixel(&(pixel_case){{203, 203, 203}, false, '?', "", ""}, options);
    expect_pixel(&(pixel_case){{102, 102, 102}, false, '#', "", DIFFER}, options);
    options.negate = true;
    expect_pixel(&(pixel_case){{51, 51, 51}, false, '.', DIFFER, ""}, options);
    expect_pixel(&(pixel_case){{153, 153, 153}, false, '#', "", DIFFER}, options);
}

START_TEST(black_and_white_hold_at_any_thresholds) {
    const double pairs[][2] = {{0, 0}, {0, 1}, {1, 1}};
    tether_map_options options = with_thresholds(pairs[_i][0], pairs[_i][1]);
    options.unknown_is_free = pairs[_i][0] == 1;
    expect_image(BYTES("P2 2 1 255 255 0"), &options, ".#");
}

/* As Nav2 saves a map in scale mode. */
START_TEST(scale_mode_leaves_only_the_transparent_unknown) {
    tether_map_options options = with_thresholds(0.25, 0.25);
    expect_pixel(&(pixel_case){{127, 127, 127, 0}, true, '?', "", ""}, options);
    expect_pixel(&(pixel_case){{180, 180, 180, 255}, true, '#', "", ""}, options);
}

START_TEST(raw_mode_ignores_alpha_and_says_so_of_negate) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.raw = true;
    expect_pixel(&(pixel_case){{100, 100, 100, 0}, true, '#', "", ""}, options);
    expect_pixel(&(pixel_case){{155, 155, 155}, false, '?', "", ""}, options);
    expect_pixel(&(pixel_case){{0, 0, 90}, false, '#', DIFFER, DIFFER}, options);
    options.negate = true;
    const char *code = "negate_ignored";
    expect_pixel(&(pixel_case){{100, 100, 100}, false, '#', code, code}, options);
    expect_pixel(&(pixel_case){{155, 155, 155}, false, '#', code, code},
                 options); /* 100 in ROS 1 */
    expect_pixel(&(pixel_case){{255, 255, 255}, false, '?', code, code}, options);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, colour_and_alpha_never_open_a_wall, 0, ROWS_OF(TRINARY));
    tcase_add_test(tests, a_grey_at_a_threshold_is_past_it);
    tcase_add_loop_test(tests, black_and_white_hold_at_any_thresholds, 0, 3);
    tcase_add_test(tests, scale_mode_leaves_only_the_transparent_unknown);
    tcase_add_test(tests, raw_mode_ignores_alpha_and_says_so_of_negate);
}
