#include "map/grids/image_png.h"

#include <png.h>
#include <string.h>

typedef struct png_source {
    const uint8_t *at;
    size_t left;
} png_source;

/* libpng allocates from a scope, so a failure can unwind through it and leave nothing behind. */
static png_voidp allocate(png_structp png, png_alloc_size_t size) {
    return scope_alloc(png_get_mem_ptr(png), size, 1);
}

static void release(png_structp png, png_voidp block) {
    scope_free(png_get_mem_ptr(png), block);
}

static void on_error(png_structp png, png_const_charp message) {
    scope_fail(png_get_error_ptr(png), TETHER_INVALID_MAP, IMAGE_FIELD,
               "The PNG file is damaged (%s). Save or copy it again.", message);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static void read_bytes(png_structp png, png_bytep bytes, size_t count) {
    png_source *source = png_get_io_ptr(png);
    if (count > source->left) {
        png_error(png, "it is cut short");
    }
    memcpy(bytes, source->at, count);
    source->at += count;
    source->left -= count;
}

static void read_rows(png_structp png, image *target, uint8_t *row) {
    for (size_t y = 0; y < target->height; y++) {
        png_read_row(png, row, NULL);
        image_put(target, (pixel_run){row, target->width, y, 0, 1});
    }
}

/* Each pass goes straight to its cells, so the whole picture is never in memory. */
static void read_passes(png_structp png, image *target, uint8_t *row) {
    for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++) {
        size_t columns = PNG_PASS_COLS(target->width, pass);
        for (size_t y = 0; columns && y < PNG_PASS_ROWS(target->height, pass); y++) {
            png_read_row(png, row, NULL);
            image_put(target, (pixel_run){row, columns, PNG_ROW_FROM_PASS_ROW(y, pass),
                                          PNG_PASS_START_COL(pass), PNG_PASS_COL_OFFSET(pass)});
        }
    }
}

void png_decode(image *target, const uint8_t *bytes, size_t length) {
    scope *s = scope_open(target->s);
    png_source source = {bytes, length};
    png_structp png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, s, on_error, on_warning, s,
                                               allocate, release);
    png_infop info = png_create_info_struct(png);
    if (!info) {
        scope_fail(s, TETHER_INTERNAL, "", "The libpng in use does not match this build. Rebuild.");
    }
    png_set_read_fn(png, &source, read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* text and profiles too */
#ifdef PNG_IGNORE_ADLER32 /* the chunks' own checksums cover the same data */
    png_set_option(png, PNG_IGNORE_ADLER32, PNG_OPTION_ON);
#endif
    png_read_info(png, info);
    size_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    /* Before libpng allocates its rows. */
    grid_check_size(s, width, height, target->options, IMAGE_FIELD);
    png_set_expand(png);
    png_set_scale_16(png);
    png_read_update_info(png, info);
    image_begin(target, width, height, png_get_channels(png, info));
    uint8_t *row = scope_alloc(s, png_get_rowbytes(png, info), 1);
    bool interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
    (interlaced ? read_passes : read_rows)(png, target, row);
    scope_close(s);
}
