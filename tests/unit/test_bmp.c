/* BMP files, written out byte by byte. Each is 3 x 2 pixels. */
#include "support/cells.h"

typedef struct bitmap {
    uint32_t header_size;
    int32_t height;
    uint32_t depth, compression;
    const char *table; /* a palette or masks, from the end of the first 40 bytes of header */
    size_t table_length;
    const char *raster;
    size_t raster_length;
    const char *expected;
} bitmap;

enum { PLAIN, RLE8, RLE4, BIT_FIELDS, JPEG };

/* Black, white and the unknown grey. */
#define PALETTE BYTES("\0\0\0\0\xfe\xfe\xfe\0\xcd\xcd\xcd\0")
#define NO_TABLE BYTES("")
#define PICTURE ".#?/#.."

static const bitmap FILES[] = {
    {40, 2, 8, PLAIN, PALETTE, BYTES("\0\1\1\0\1\0\2"), PICTURE},
    {40, -2, 8, PLAIN, PALETTE, BYTES("\1\0\2\0\0\1\1"), PICTURE},
    {12, 2, 8, PLAIN, BYTES("\0\0\0\xfe\xfe\xfe\xcd\xcd\xcd"), BYTES("\0\1\1\0\1\0\2"), PICTURE},
    {40, 2, 4, PLAIN, PALETTE, BYTES("\x01\x10\0\0\x10\x20"), PICTURE},
    {40, 2, 2, PLAIN, PALETTE, BYTES("\x14\0\0\0\x48"), PICTURE},
    {40, 2, 1, PLAIN, BYTES("\xff\xff\xff\0\0\0\0\0"), BYTES("\x80\0\0\0\x60"), ".##/#.."},
    {40, 2, 8, RLE8, PALETTE, BYTES("\1\0\3\1\0\0\0\3\1\0\2\0\0\1"), PICTURE},
    {40, 2, 4, RLE4, PALETTE, BYTES("\0\3\x01\x10\0\0\2\x10\1\x20\0\0"), PICTURE},
    {40, -2, 8, RLE8, PALETTE, BYTES("\1\1\0\2\0\1\1\2\0\1"), ".##/#?#"},
    {40, 2, 16, PLAIN, NO_TABLE, BYTES("\0\0\xff\x7f\xff\x7f\0\0\xff\x7f\0\0\x10\x42"), PICTURE},
    {40, 2, 16, BIT_FIELDS, BYTES("\0\xf8\0\0\xe0\7\0\0\x1f\0\0\0"),
     BYTES("\0\0\xff\xff\xff\xff\0\0\xff\xff\0\0\x10\x84"), PICTURE},
    /* With red and blue exchanged, the last pixel's luma would make it unknown. */
    {124, 2, 24, PLAIN, NO_TABLE,
     BYTES("\0\0\0\xfe\xfe\xfe\xfe\xfe\xfe\0\0\0\xfe\xfe\xfe\0\0\0\xff\x50\0"), ".##/#.."},
    {40, 2, 32, PLAIN, NO_TABLE,
     BYTES("\0\0\0\0\xfe\xfe\xfe\0\xfe\xfe\xfe\0\xfe\xfe\xfe\0\0\0\0\0\xcd\xcd\xcd\0"), PICTURE},
    {108, 2, 32, BIT_FIELDS, BYTES("\0\0\0\xff\0\0\xff\0\0\xff\0\0\xff\0\0\0"),
     BYTES("\xff\0\0\0\xff\xfe\xfe\xfe\xff\xfe\xfe\xfe\xff\xfe\xfe\xfe\xfe\0\0\0\0\xfe\xfe\xfe"),
     PICTURE},
};

static void put(uint8_t *at, uint32_t number) {
    for (int i = 0; i < 4; i++) {
        at[i] = (uint8_t)(number >> 8 * i);
    }
}

/* Returns the length. */
static size_t write_bmp(const bitmap *b, uint8_t file[static 256]) {
    bool core = b->header_size == 12;
    size_t table = core ? 26 : 54, raster = table + b->table_length;
    raster = raster > 14 + b->header_size ? raster : 14 + b->header_size;
    memset(file, 0, 256);
    put(file, 'B' | 'M' << 8);
    put(file + 10, (uint32_t)raster);
    put(file + 14, b->header_size);
    put(file + 18, 3);
    put(file + (core ? 20 : 22), (uint32_t)b->height);
    put(file + (core ? 22 : 26), 1 | b->depth << 16);
    put(file + 30, b->compression);
    memcpy(file + table, b->table, b->table_length);
    memcpy(file + raster, b->raster, b->raster_length);
    return raster + b->raster_length;
}

/* On a copy of the exact size, so that a sanitiser sees any read past it. */
static void expect_refused(const uint8_t *file, size_t length, const char *words) {
    tether_error error;
    void *copy = memcpy(malloc(length), file, length);
    ck_assert_ptr_null(tether_map_from_image(copy, length, NULL, &error));
    free(copy);
    ck_assert_int_eq(error.status, TETHER_INVALID_MAP);
    ck_assert_str_eq(error.field, "/image");
    ck_assert_msg(strstr(error.detail, words), "%s", error.detail);
}

START_TEST(a_bmp_is_read_whole_or_not_at_all) {
    uint8_t file[256];
    size_t length = write_bmp(&FILES[_i], file);
    expect_image(file, length, NULL, FILES[_i].expected);
    for (size_t cut = 2; cut < length; cut++) {
        expect_refused(file, cut, "cut short");
    }
}

START_TEST(the_size_is_refused_from_the_header_alone) {
    uint8_t file[256];
    size_t header = write_bmp(&FILES[_i], file) - FILES[_i].raster_length;
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.max_cells = 5;
    tether_error error;
    ck_assert_ptr_null(tether_map_from_image(file, header, &options, &error));
    ck_assert_int_eq(error.status, TETHER_TOO_LARGE);
}

static const bitmap BAD_FILES[] = {
    {40, 2, 8, PLAIN, PALETTE, BYTES("\0\1\3\0\1\0\2"), "palette lacks"},
    {40, 2, 8, PLAIN, NO_TABLE, BYTES("\0\0\0\0\0\0\0"), "palette lacks"},
    {40, 2, 8, RLE8, PALETTE, BYTES("\6\1\0\1"), "longer than its width"},
    {40, 2, 24, RLE8, NO_TABLE, BYTES("\0\1"), "compression 1 at 24 bits"},
    {40, 2, 0, JPEG, NO_TABLE, BYTES("\xff\xd8"), "compression 4"},
    {40, 2, 32, BIT_FIELDS, BYTES("\0\0\0\0\0\0\0\0\0\0\0\0"), BYTES(""), "no bits"},
    {40, 0, 8, PLAIN, PALETTE, BYTES(""), "3 x 0"},
    {13, 2, 8, PLAIN, PALETTE, BYTES(""), "unknown kind"},
};

START_TEST(a_bad_bmp_is_explained) {
    uint8_t file[256];
    expect_refused(file, write_bmp(&BAD_FILES[_i], file), BAD_FILES[_i].expected);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_bmp_is_read_whole_or_not_at_all, 0, ROWS_OF(FILES));
    tcase_add_loop_test(tests, the_size_is_refused_from_the_header_alone, 0, ROWS_OF(FILES));
    tcase_add_loop_test(tests, a_bad_bmp_is_explained, 0, ROWS_OF(BAD_FILES));
}
