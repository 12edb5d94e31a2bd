#include "map/grids/pixel.h"

#include "map/grids/occupancy.h"

enum { OPAQUE = 255, HALF_OPAQUE = 128 };

static int sum_of(pixel p) {
    return p.red + p.green + p.blue;
}

/* With the weights of ITU-R BT.601. */
static int luma_of(pixel p) {
    return (299 * p.red + 587 * p.green + 114 * p.blue + 500) / 1000;
}

/* One division, so that a share such as 51 / 255 equals the threshold 0.2 exactly. */
static double occupancy_of(int sum, int channels, const tether_map_options *options) {
    return (options->negate ? sum : 255 * channels - sum) / (255.0 * channels);
}

/* Equal thresholds leave no grey unknown, which is what ROS calls the scale mode. */
static bool is_scale_mode(const tether_map_options *options) {
    return options->free_thresh == options->occupied_thresh;
}

/* A value at a threshold counts as past it. One at both goes to the nearer of 0 and 1. */
static uint8_t cell_of_share(double share, const tether_map_options *options) {
    bool is_free = share <= options->free_thresh, is_wall = share >= options->occupied_thresh;
    if (is_free && is_wall) {
        return share < 0.5 ? CELL_FREE : CELL_OCCUPIED;
    }
    return is_wall ? CELL_OCCUPIED : is_free ? CELL_FREE : CELL_UNKNOWN;
}

static uint8_t more_solid(uint8_t a, uint8_t b) {
    return a == CELL_OCCUPIED || b == CELL_FREE ? a : b;
}

static bool is_open(uint8_t cell, const tether_map_options *options) {
    return cell == CELL_FREE || (cell == CELL_UNKNOWN && options->unknown_is_free);
}

/* ROS 1 and Nav2 Humble: the mean, with alpha as a fourth channel in trinary mode. */
static uint8_t cell_in_ros_1(pixel p, bool has_alpha, const tether_map_options *options) {
    bool scale = is_scale_mode(options);
    if (scale && p.alpha == 0) {
        return CELL_UNKNOWN;
    }
    double share = has_alpha && !scale ? occupancy_of(sum_of(p) + p.alpha, 4, options)
                                       : occupancy_of(sum_of(p), 3, options);
    if (share > options->occupied_thresh) {
        return CELL_OCCUPIED;
    }
    return share < options->free_thresh || scale ? CELL_FREE : CELL_UNKNOWN;
}

static pixel_meaning read_shade(pixel p, bool has_alpha, const tether_map_options *options) {
    uint8_t by_luma = cell_of_share(occupancy_of(luma_of(p), 1, options), options);
    uint8_t by_mean = cell_of_share(occupancy_of(sum_of(p), 3, options), options);
    uint8_t cell = more_solid(by_luma, by_mean);
    if (p.alpha == 0 || (p.alpha < HALF_OPAQUE && cell == CELL_FREE)) {
        cell = CELL_UNKNOWN;
    }
    uint8_t in_jazzy = p.alpha == OPAQUE ? by_luma : CELL_UNKNOWN;
    bool open = is_open(cell, options);
    return (pixel_meaning){cell,
                           open != is_open(in_jazzy, options) ||
                               open != is_open(cell_in_ros_1(p, has_alpha, options), options)};
}

/* No release looks at alpha here. Only ROS 1 applies negate, so that adds walls but frees none. */
static pixel_meaning read_raw(pixel p, const tether_map_options *options) {
    int mean = (sum_of(p) + 1) / 3, luma = luma_of(p);
    uint8_t by_mean = cell_of_occupancy(mean, options), by_luma = cell_of_occupancy(luma, options);
    int value = more_solid(by_mean, by_luma) == by_mean ? mean : luma;
    if (options->negate && cell_of_occupancy(255 - mean, options) == CELL_OCCUPIED) {
        value = 255 - mean;
    }
    return (pixel_meaning){(uint8_t)(value <= 100 ? value : -1),
                           is_open(by_mean, options) != is_open(by_luma, options)};
}

pixel_meaning pixel_read(pixel p, bool image_has_alpha, const tether_map_options *options) {
    return options->raw ? read_raw(p, options) : read_shade(p, image_has_alpha, options);
}
