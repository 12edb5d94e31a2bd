#include "json/map/occupancy_grid.h"

#include "json/map/base64.h"
#include "json/syntax/fields.h"
#include "json/syntax/lists.h"
#include "json/syntax/points.h"

#include <math.h>

typedef struct turn {
    double z, w;
} turn;

static double number_or(const reader *r, const field *object, const char *key, double otherwise) {
    field member = field_not_null(r, object, key);
    return member.value ? field_number(r, &member) : otherwise;
}

static turn read_orientation(const reader *r, const field *pose) {
    field at = field_member(r, pose, "orientation");
    if (at.value) {
        field_expect_object(r, &at);
        field_refuse_members(r, &at, NAMES("yaw", "theta"),
                             "Give a quaternion: z = sin(yaw / 2) and w = cos(yaw / 2).");
    }
    turn yaw = {number_or(r, &at, "z", 0), number_or(r, &at, "w", 1)};
    double tilt = hypot(number_or(r, &at, "x", 0), number_or(r, &at, "y", 0));
    if (tilt > 1e-3 * hypot(yaw.z, yaw.w)) {
        field_fail(r, &at, "tilts the grid out of the plane. Its x and y must be 0.");
    }
    return yaw.z == 0 ? (turn){0, 1} : yaw;
}

static turn read_origin(const reader *r, const field *info, map_header *header) {
    field pose = field_not_null(r, info, "origin");
    if (pose.value) {
        field_refuse_slips(r, &pose, NAMES("position", "orientation"));
        field position = field_required(r, &pose, "position", "the corner of the first cell");
        tether_point corner = cJSON_IsObject(position.value) ? field_coordinates(r, &position)
                                                             : field_point(r, &position);
        header->x = corner.x;
        header->y = corner.y;
    }
    return read_orientation(r, &pose);
}

static size_t read_side(const reader *r, const field *info, const char *key) {
    field side = field_required(r, info, key, "the number of cells");
    size_t cells = field_count(r, &side);
    if (cells == 0) {
        field_mismatch(r, &side, "1 or more");
    }
    return cells;
}

/* Returns how many cells were given. Some bridges send byte arrays as base64. */
static size_t put_cells(const reader *r, const field *data, map_encoder *e, size_t expected) {
    if (!cJSON_IsString(data->value)) {
        return list_cells(r, data, (int8_t *)encoder_extend(e, expected), expected);
    }
    size_t before = e->spec->length;
    if (!encoder_put_base64(e, data->value->valuestring)) {
        field_mismatch(r, data, "a list of numbers, or base64");
    }
    return e->spec->length - before;
}

map_encoder *map_read_occupancy(const reader *r, const field *grid, map_header header) {
    field info = field_required(r, grid, "info", "the grid's width, height, resolution and origin");
    field data = field_required(r, grid, "data", "the cells, bottom row first");
    field_refuse_slips(r, &info, NAMES("origin"));
    size_t width = read_side(r, &info, "width"), height = read_side(r, &info, "height");
    if (width > r->limits->cells / height) {
        reader_over_limit(r, &info, "cells", r->limits->cells, "--max-cells");
    }
    field resolution = field_required(r, &info, "resolution", "the side of a cell");
    header.resolution = field_number(r, &resolution);
    if (header.resolution <= 0) {
        field_mismatch(r, &resolution, "more than 0");
    }
    turn yaw = read_origin(r, &info, &header);
    map_encoder *e = encoder_begin(r, &header);
    encoder_put_double(e, yaw.z);
    encoder_put_double(e, yaw.w);
    encoder_put_count(e, width);
    encoder_put_count(e, height);
    size_t given = put_cells(r, &data, e, width * height);
    if (given != width * height) {
        field_fail(r, &data, "has %zu cells, but a width of %zu and a height of %zu need %zu.",
                   given, width, height, width * height);
    }
    return e;
}
