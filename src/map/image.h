/* An image being read: a decoder says how large it is, then hands over its pixels. */
#ifndef MAP_IMAGE_H
#define MAP_IMAGE_H

#include "map/grid.h"

#define IMAGE_FIELD "/image"

typedef struct image {
    scope *s;
    const tether_map_options *options;
    size_t width, height;
    uint8_t *cells;
    uint8_t cell_of_sum[3 * 255 + 1]; /* by red + green + blue */
    bool has_unknown_grey;
} image;

/* Pixels of one row, a byte a channel: grey, grey and alpha, RGB or RGBA. */
typedef struct pixel_run {
    const uint8_t *pixels;
    size_t channels, count;
    size_t row, column; /* of the first pixel, from the top left */
    size_t step;        /* in columns; more than 1 in an interlaced file */
} pixel_run;

/* Fails if the size is past a limit. */
void image_begin(image *target, size_t width, size_t height);
void image_put(image *target, pixel_run run);

void pgm_decode(image *target, const uint8_t *bytes, size_t length);
void png_decode(image *target, const uint8_t *bytes, size_t length);

#endif
