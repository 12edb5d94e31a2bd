/* An image being read: a decoder says how large it is, then hands over its pixels. */
#pragma once

#include "map/grids/grid.h"
#include "map/grids/pixel.h"
#include "map/map.h"

#define IMAGE_FIELD "/image"

typedef struct image {
    scope *s;
    const tether_map_options *options;
    size_t width, height;
    size_t channels; /* a byte each: grey, grey and alpha, RGB or RGBA */
    uint8_t *values; /* of each pixel's meaning, bottom row first */
    warning_list warnings;

    pixel_meaning greys[256]; /* opaque ones, which most pixels are */
    bool has_grey[256];
    bool has_others, others_disputed;
} image;

/* Pixels of one row. */
typedef struct pixel_run {
    const uint8_t *pixels;
    size_t count;
    size_t row, column; /* of the first pixel, from the top left */
    size_t step;        /* in columns; more than 1 in an interlaced file */
} pixel_run;

/* Fails if the size is past a limit. */
void image_begin(image *target, size_t width, size_t height, size_t channels);
void image_put(image *target, pixel_run run);
/* `detail` must last as long as the image. */
void image_warn(image *target, const char *code, const char *detail);
/* Once every pixel has been put. */
grid image_finish(image *target);
