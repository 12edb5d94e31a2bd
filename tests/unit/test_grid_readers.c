/* PGM and PNG files, OccupancyGrid values and rows of text. */
#include "support/cells.h"

#include <math.h>
#include <png.h>

typedef struct sample {
    const char *bytes;
    size_t length;
    const char *expected;
} sample;

static const sample PGM_FILES[] = {
    {BYTES("P5\n# CREATOR: a saver\n2 2\n255\n\xfe\x00\xcd\xfe"), ".#/?."},
    {BYTES("P5 2#a\n#b\n1\t255#c\n\xfe\x0a"), ".#"},
    {BYTES("P5\r\n2 1\r\n255\r\n\xfe\xcd"), ".?"},
    {BYTES("P5 2 1 255\n\xfe\x23\n"), ".#"},
    {BYTES("P5 3 1 65535\n\xfe\xfe\xcd\xcd\x00\xff"), ".?#"},
    {BYTES("P5 3 1 15\n\x0f\x0c\x00"), ".?#"},
    {BYTES("\xef\xbb\xbfP2\r\n3 1\r\n1000\r\n996 804 # grey\r\n0"), ".?#"},
    {BYTES("P2 2 1 1 1 0\n"), ".#"},
    {BYTES("P2 5 1 255 255 206 205 90 89"), "..??#"},
    {BYTES("P6 2 1 255\n\xff\xff\xff\xff\x00\x00"), ".#"},
    {BYTES("P3 2 1 255 255 255 255 255 255 0"), ".?"},
};

START_TEST(a_pgm_is_read) {
    expect_image(PGM_FILES[_i].bytes, PGM_FILES[_i].length, NULL, PGM_FILES[_i].expected);
}

START_TEST(one_dark_pixel_is_found_anywhere_in_a_long_row) {
    enum { LENGTH = 70, HEADER = 12 };
    char expected[LENGTH + 1] = "", file[HEADER + 3 * LENGTH];
    memset(expected, '.', LENGTH);
    expected[_i] = '#';
    for (size_t channels = 1; channels <= 3; channels += 2) {
        (void)snprintf(file, sizeof file, "P%d 70 1 255\n", channels == 1 ? 5 : 6);
        memset(file + HEADER, 254, LENGTH * channels);
        memset(file + HEADER + (size_t)_i * channels, 0, channels);
        expect_image(file, HEADER + LENGTH * channels, NULL, expected);
    }
}

static const sample PGM_ENDINGS[] = {
    {BYTES("P5 2 1 255\n\xfe\x00\r\n# saved\n"), ""},
    {BYTES("P5 2 1 255\n\xfe\x00\x00"), "bytes_after_pixels"},
    {BYTES("P5 2 1 255\n\xfe\x00P5 1 1 255\n\xfe"), "bytes_after_pixels"},
    {BYTES("P5\r\n2 1\r\n255\r\n\xfe\x00\x1a"), "bytes_after_pixels"},
    {BYTES("P2 2 1 255 254 0 254"), "bytes_after_pixels"},
};

START_TEST(what_follows_the_pixels_is_ignored) {
    sample file = PGM_ENDINGS[_i];
    expect_image(file.bytes, file.length, NULL, ".#");
    expect_warnings(tether_map_from_image(file.bytes, file.length, NULL, NULL), file.expected);
}

START_TEST(a_yaw_that_is_no_number_is_zero) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.yaw = -NAN;
    expect_image(BYTES("P2 2 1 1 1 0"), &options, ".#");
    expect_warnings(tether_map_from_image(BYTES("P2 1 1 1 1"), &options, NULL), "yaw_not_a_number");
    options.yaw = INFINITY;
    ck_assert_ptr_null(tether_map_from_image(BYTES("P2 1 1 1 1"), &options, NULL));
}

static const sample BAD_FILES[] = {
    {BYTES(""), "empty"},
    {BYTES("\xff\xd8\xff\xe0"), "JPEG"},
    {BYTES("version https://git-lfs"), "Git LFS"},
    {BYTES("P5"), "cut short where the width"},
    {BYTES("P5 2 -1 255\n"), "no number where the height"},
    {BYTES("P5 0 1 255\n"), "0 x 1"},
    {BYTES("P5 99999999999 1 255\n"), "impossible"},
    {BYTES("P5 1 1 0\n\x00"), "maxval"},
    {BYTES("P5 2 2 255\n\xfe\xfe\xfe"), "3 of its 4 bytes"},
    {BYTES("P2 2 1 15 3 16"), "above its maxval"},
    {BYTES("P2 2 1 15 3"), "cut short where a pixel"},
    {BYTES("\x89PNG\n\x1a\n\0\0\0\0"), "PNG file is damaged"},
};

START_TEST(a_bad_file_is_explained) {
    tether_error error;
    ck_assert(!tether_map_from_image(BAD_FILES[_i].bytes, BAD_FILES[_i].length, NULL, &error));
    ck_assert_int_eq(error.status, TETHER_INVALID_MAP);
    ck_assert_str_eq(error.field, "/image");
    ck_assert_msg(strstr(error.detail, BAD_FILES[_i].expected), "%s", error.detail);
}

START_TEST(options_change_what_a_grey_means) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.negate = true;
    expect_image(BYTES("P2 3 1 255 0 128 255"), &options, ".?#");
    options.negate = false;
    options.raw = true;
    expect_image(BYTES("P2 5 1 255 0 19 20 100 255"), &options, "..##?");
    options.unknown_is_free = true;
    expect_image(BYTES("P2 3 1 255 0 100 255"), &options, ".#.");
}

static size_t warnings_with(const char *pgm, double free_thresh) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.free_thresh = free_thresh;
    tether_map *map = tether_map_from_image(pgm, strlen(pgm), &options, NULL);
    const tether_map_info *info = tether_map_describe(map);
    size_t count = info->warning_count;
    ck_assert(!count || strcmp(info->warnings[0].code, "unknown_grey_is_free") == 0);
    tether_map_free(map);
    return count;
}

START_TEST(the_unknown_grey_warns_only_where_it_is_free) {
    ck_assert_uint_eq(warnings_with("P2 2 1 255 254 205", 0.25), 1);
    ck_assert_uint_eq(warnings_with("P2 2 1 255 254 205", 0.196), 0);
    ck_assert_uint_eq(warnings_with("P2 2 1 255 254 0", 0.25), 0);
}

typedef struct png_kind {
    int colour, depth, channels;
} png_kind;

static const png_kind PNG_KINDS[] = {
    {PNG_COLOR_TYPE_GRAY, 1, 1},  {PNG_COLOR_TYPE_GRAY, 4, 1},    {PNG_COLOR_TYPE_GRAY, 8, 1},
    {PNG_COLOR_TYPE_GRAY, 16, 1}, {PNG_COLOR_TYPE_PALETTE, 2, 1}, {PNG_COLOR_TYPE_PALETTE, 8, 1},
    {PNG_COLOR_TYPE_RGB, 8, 3},   {PNG_COLOR_TYPE_RGB, 16, 3},    {PNG_COLOR_TYPE_GRAY_ALPHA, 8, 2},
    {PNG_COLOR_TYPE_RGBA, 8, 4},  {PNG_COLOR_TYPE_RGBA, 16, 4}};

enum { WIDTH = 9, HEIGHT = 5 };

/* Unknown is see-through white where the kind has transparency, and grey elsewhere. */
static png_byte sample_for(char cell, png_kind kind, int channel) {
    if (kind.colour == PNG_COLOR_TYPE_PALETTE) {
        return (png_byte)strcspn("#.?", (char[]){cell, '\0'});
    }
    bool has_alpha = kind.channels % 2 == 0;
    if (has_alpha && channel == kind.channels - 1) {
        return cell == '?' ? 0 : 254;
    }
    int grey = cell == '#' ? 0 : cell == '?' && !has_alpha ? 205 : 254;
    return (png_byte)(kind.depth < 8 ? grey >> (8 - kind.depth) : grey);
}

static void write_png(FILE *file, const char *cells, png_kind kind, int interlace) {
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, WIDTH, HEIGHT, kind.depth, kind.colour, interlace, 0, 0);
    png_set_gAMA(png, info, 1); /* applied, this would make the grey free */
    if (kind.colour == PNG_COLOR_TYPE_PALETTE) {
        png_set_PLTE(png, info, (png_color[]){{0, 0, 0}, {254, 254, 254}, {255, 255, 255}}, 3);
        png_set_tRNS(png, info, (png_byte[]){255, 255, 0}, 3, NULL);
    }
    png_write_info(png, info);
    png_set_packing(png);
    png_byte pixels[HEIGHT][WIDTH * 8], *rows[HEIGHT];
    int wide = kind.depth == 16 ? 2 : 1, step = wide * kind.channels;
    for (int y = 0; y < HEIGHT; y++) {
        rows[y] = pixels[y];
        for (int i = 0; i < WIDTH * step; i++) {
            pixels[y][i] = sample_for(cells[y * (WIDTH + 1) + i / step], kind, i % step / wide);
        }
    }
    png_write_image(png, rows);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
}

START_TEST(a_png_is_read) {
    png_kind kind = PNG_KINDS[_i / 2];
    const char *cells = kind.depth == 1 ? "..#....#./#...##.../.#......#/...#.#.../##......."
                                        : "..#..?.#./#?..##.../.#....?.#/..?#.#.../##......?";
    char *bytes = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&bytes, &length);
    write_png(file, cells, kind, _i % 2);
    ck_assert_int_eq(fclose(file), 0);
    expect_image(bytes, length, NULL, cells);

    tether_error error;
    for (size_t cut = 4; cut < length - 12; cut++) {
        ck_assert_ptr_null(tether_map_from_image(bytes, cut, NULL, &error));
        ck_assert_msg(strstr(error.detail, "cut short"), "%s", error.detail);
    }
    /* The size is refused from the header alone, before any pixel is inflated. */
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.max_cells = WIDTH * HEIGHT - 1;
    size_t header = (size_t)((char *)memmem(bytes, length, "IDAT", 4) - bytes) + 4;
    ck_assert_ptr_null(tether_map_from_image(bytes, header, &options, &error));
    ck_assert_int_eq(error.status, TETHER_TOO_LARGE);
    free(bytes);
}

START_TEST(occupancy_is_bottom_row_first) {
    tether_error error;
    int8_t data[] = {100, -1, 20, 0, 19, 50};
    expect_cells(tether_map_from_occupancy(data, 3, 2, NULL, &error), &error, "..#/#?#");
    data[4] = -2;
    ck_assert_ptr_null(tether_map_from_occupancy(data, 3, 2, NULL, &error));
    ck_assert_str_eq(error.field, "/data/4");
}

static const struct {
    int8_t values[8];
    double free_thresh;
    const char *warning;
} LOOKALIKES[] = {
    {{0, 0, 1, 0, -1, 1, 0, 0}, 0.196, "looks_like_binary_grid"},
    {{0, 0, 1, 0, -1, 1, 0, 0}, 0, ""},
    {{0, 0, 0, 0, -1, 0, 0, 0}, 0.196, ""},
    {{0, 0, 1, 0, 100, 1, 0, 0}, 0.196, ""},
    {{0, 34, 99, 100, 100, 99, 62, 0}, 0.196, "looks_like_costmap"},
    {{0, 0, 99, 99, 100, -1, -1, -1}, 0.9, "looks_like_costmap"},
    {{0, 34, 99, 100, 100, 99, 62, 0}, 0.99, ""},
    {{0, 100, 71, 100, 99, 85, 12, 0}, 0.196, ""}, /* probabilities */
    {{0, 0, 99, 99, 0, 0, 0, 0}, 0.196, ""},
};

START_TEST(a_mask_or_a_costmap_is_recognised) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.free_thresh = LOOKALIKES[_i].free_thresh;
    const int8_t *values = LOOKALIKES[_i].values;
    const char *warning = LOOKALIKES[_i].warning;
    expect_warnings(tether_map_from_occupancy(values, 8, 1, &options, NULL), warning);
    expect_warnings(tether_map_from_occupancy(values, 1, 8, &options, NULL), warning);
    char pgm[] = "P5 8 1 255\n12345678";
    memcpy(pgm + sizeof pgm - 9, values, 8);
    options.raw = true;
    expect_warnings(tether_map_from_image(BYTES(pgm), &options, NULL), warning);
}

START_TEST(an_image_of_zeros_and_ones_is_recognised) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.negate = true;
    expect_warnings(tether_map_from_image(BYTES("P2 2 1 255 0 1"), &options, NULL),
                    "looks_like_binary_grid");
    expect_warnings(tether_map_from_image(BYTES("P2 2 1 1 0 1"), &options, NULL), "");
}

START_TEST(a_row_has_a_cell_for_each_character) {
    tether_error error;
    const char *rows[] = {". 0\r", "\xe2\x96\x88.T", ".."};
    expect_cells(tether_map_from_rows(rows, 2, NULL, &error), &error, ".../#.#");
    ck_assert_ptr_null(tether_map_from_rows(rows, 3, NULL, &error));
    ck_assert_str_eq(error.field, "/rows/2");
    ck_assert_ptr_null(tether_map_from_rows(NULL, 0, NULL, &error));
    ck_assert_str_eq(error.field, "/rows");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_pgm_is_read, 0, ROWS_OF(PGM_FILES));
    tcase_add_loop_test(tests, a_bad_file_is_explained, 0, ROWS_OF(BAD_FILES));
    tcase_add_test(tests, options_change_what_a_grey_means);
    tcase_add_test(tests, the_unknown_grey_warns_only_where_it_is_free);
    tcase_add_loop_test(tests, a_png_is_read, 0, 2 * ROWS_OF(PNG_KINDS));
    tcase_add_loop_test(tests, what_follows_the_pixels_is_ignored, 0, ROWS_OF(PGM_ENDINGS));
    tcase_add_loop_test(tests, one_dark_pixel_is_found_anywhere_in_a_long_row, 1, 70);
    tcase_add_test(tests, a_yaw_that_is_no_number_is_zero);
    tcase_add_loop_test(tests, a_mask_or_a_costmap_is_recognised, 0, ROWS_OF(LOOKALIKES));
    tcase_add_test(tests, an_image_of_zeros_and_ones_is_recognised);
    tcase_add_test(tests, occupancy_is_bottom_row_first);
    tcase_add_test(tests, a_row_has_a_cell_for_each_character);
}
