#include "map/grids/image.h"

#include "map/grids/occupancy.h"

#include <string.h>

enum { BLOCK = 32 };         /* pixels */
enum { UNKNOWN_GREY = 205 }; /* what the ROS savers write for a cell never seen */

static bool has_alpha(const image *target) {
    return target->channels % 2 == 0;
}

void image_begin(image *target, size_t width, size_t height, size_t channels) {
    grid_check_size(target->s, width, height, target->options, IMAGE_FIELD);
    target->width = width;
    target->height = height;
    target->channels = channels;
    target->values = scope_alloc(target->s, width, height);
    for (int grey = 0; grey < 256; grey++) {
        pixel p = {(uint8_t)grey, (uint8_t)grey, (uint8_t)grey, 255};
        target->greys[grey] = pixel_read(p, has_alpha(target), target->options);
    }
}

static uint8_t value_of_other(image *target, pixel p) {
    pixel_meaning meaning = pixel_read(p, has_alpha(target), target->options);
    target->has_others = true;
    target->others_disputed |= meaning.disputed;
    target->has_grey[UNKNOWN_GREY] |= !target->options->raw && meaning.value == CELL_FREE &&
                                      p.red + p.green + p.blue == 3 * UNKNOWN_GREY;
    return meaning.value;
}

static inline uint8_t value_of_grey(image *target, uint8_t grey) {
    target->has_grey[grey] = true;
    return target->greys[grey].value;
}

static inline uint8_t value_at(image *target, const uint8_t *at, size_t channels) {
    size_t colour_step = channels >= 3;
    pixel p = {at[0], at[colour_step], at[2 * colour_step], channels % 2 ? 255 : at[channels - 1]};
    bool is_grey = p.red == p.green && p.red == p.blue && p.alpha == 255;
    return is_grey ? value_of_grey(target, p.red) : value_of_other(target, p);
}

/* Most of a map is long stretches of one colour, so a block is first compared with itself. */
static inline void put_blocks(image *target, pixel_run run, size_t channels) {
    uint8_t *values = target->values + (target->height - 1 - run.row) * target->width + run.column;
    for (size_t first = 0; first < run.count; first += BLOCK) {
        const uint8_t *at = run.pixels + first * channels;
        size_t count = run.count - first < BLOCK ? run.count - first : BLOCK;
        if (run.step == 1 && count == BLOCK &&
            memcmp(at, at + channels, (BLOCK - 1) * channels) == 0) {
            memset(values + first, value_at(target, at, channels), BLOCK);
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            values[(first + i) * run.step] = value_at(target, at + i * channels, channels);
        }
    }
}

void image_put(image *target, pixel_run run) {
    if (target->channels == 1) {
        put_blocks(target, run, 1); /* with a constant, the compiler drops the colours */
    } else {
        put_blocks(target, run, target->channels);
    }
}

void image_warn(image *target, const char *code, const char *detail) {
    PUSH(target->s, target->warnings, (tether_warning){code, detail});
}

static bool is_disputed(const image *target) {
    for (int grey = 0; grey < 256; grey++) {
        if (target->has_grey[grey] && target->greys[grey].disputed) {
            return true;
        }
    }
    return target->others_disputed;
}

static bool is_binary(const image *target) {
    for (int grey = 2; grey < 256; grey++) {
        if (target->has_grey[grey]) {
            return false;
        }
    }
    return target->has_grey[1] && !target->has_others &&
           target->greys[0].value == target->greys[1].value;
}

static void warn_of_greys(image *target) {
    const tether_map_options *options = target->options;
    if (target->has_grey[UNKNOWN_GREY] && target->greys[UNKNOWN_GREY].value == CELL_FREE &&
        !options->unknown_is_free) {
        image_warn(target, "unknown_grey_is_free",
                   scope_format(target->s,
                                "With free_thresh %g the grey 205, which ROS saves for unknown "
                                "cells, counts as free, so paths may cross unexplored space. Set "
                                "free_thresh to 0.196 to keep it solid.",
                                options->free_thresh));
    }
    if (is_binary(target)) {
        image_warn(target, "looks_like_binary_grid",
                   "The image's pixels are all 0 or 1 of 255, so they count alike. Save walls as 0 "
                   "and free space as 255, without negate.");
    }
}

grid image_finish(image *target) {
    const tether_map_options *options = target->options;
    const uint8_t *cells = target->values;
    if (options->raw && options->negate) {
        image_warn(target, "negate_ignored",
                   "In raw mode Nav2 ignores negate, while ROS 1 inverts each byte. Here it frees "
                   "no cell, and what either reads as a wall is one. Set negate to 0, and invert "
                   "the image if it was made for ROS 1.");
    }
    if (options->raw) {
        occupancy source = {(const int8_t *)target->values, target->width, target->height};
        cells = occupancy_cells(target->s, source, options, &target->warnings);
        scope_free(target->s, target->values);
    } else {
        warn_of_greys(target);
    }
    if (is_disputed(target)) {
        image_warn(target, "ros_releases_differ",
                   "Releases of ROS disagree on whether some pixels are free, because of their "
                   "colour, the alpha channel or a grey exactly at a threshold. Dark pixels stay "
                   "walls here. To settle it, save the image as plain grey without alpha, and "
                   "keep the thresholds between its greys.");
    }
    return (grid){cells, target->width, target->height, target->warnings.items,
                  (size_t)target->warnings.count};
}
