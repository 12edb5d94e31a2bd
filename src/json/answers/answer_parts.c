#include "json/answers/answer_parts.h"

#include "json/syntax/crs.h"

#include <math.h>
#include <string.h>

void write_goal_id(json_writer *w, const char *key, const goal_id *id) {
    if (id->text) {
        json_string(w, key, id->text);
    } else if (id->is_number) {
        json_fixed(w, key, id->number, 0);
    }
}

static void write_yaw(json_writer *w, const char *key, double yaw, tether_point place) {
    double from_east = w->plane ? remainder(yaw - projection_east(w->plane, place), 2 * M_PI) : yaw;
    json_fixed(w, key, from_east, ANGLE_DECIMALS);
}

void write_pose_members(json_writer *w, const tether_result *result, const tether_waypoint *pose) {
    write_yaw(w, "yaw", pose->yaw, pose->position);
    json_number(w, "distance", pose->distance);
    json_number(w, "paid_out", pose->paid_out);
    json_fixed(w, "wrap", pose->wrap, ANGLE_DECIMALS);
    json_fixed(w, "twist", pose->twist, ANGLE_DECIMALS);
    json_fixed(w, "turn", pose->turn, ANGLE_DECIMALS);
    if (result->coverage) {
        json_bool(w, "working", pose->working);
    }
    if (!isnan(pose->goal_yaw)) {
        write_yaw(w, "goal_yaw", pose->goal_yaw, pose->position);
        json_fixed(w, "goal_turn", pose->goal_turn, ANGLE_DECIMALS);
    }
}

static void write_rings(json_writer *w, const tether_polygon *polygon) {
    json_line(w, "boundary", polygon->boundary);
    json_open(w, "holes", '[');
    for (size_t i = 0; i < polygon->hole_count; i++) {
        json_line(w, NULL, polygon->holes[i]);
    }
    json_close(w, ']');
}

void write_polygons(json_writer *w, const char *key, const tether_result *result) {
    json_open(w, key, '[');
    for (size_t i = 0; i < result->polygon_count; i++) {
        json_open(w, NULL, '{');
        write_rings(w, &result->polygons[i]);
        json_close(w, '}');
    }
    json_close(w, ']');
}

static const tether_warning NOT_TO_SCALE = {
    .code = "crs_not_to_scale",
    .detail = "The map's crs is a Mercator projection, whose unit is "
              "less than a metre away from the equator, "
              "so the robot is taken to be smaller than it is. "
              "Convert the map with ogr2ogr -t_srs EPSG:4326."};

static void write_warning(json_writer *w, const tether_warning *warning,
                          const tether_point *position, const wording *terms) {
    char detail[1024];
    reword(terms ? terms : &(wording){0}, warning->detail, detail, sizeof detail);
    json_open(w, NULL, '{');
    json_string(w, "code", warning->code);
    json_string(w, "detail", detail);
    if (position) {
        json_point(w, "position", *position);
    }
    json_close(w, '}');
}

static bool is_among(const tether_warning *warning, const tether_warning *others, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(warning->code, others[i].code) == 0 &&
            strcmp(warning->detail, others[i].detail) == 0) {
            return true;
        }
    }
    return false;
}

void write_warnings(json_writer *w, const tether_map *map, const site *place,
                    const tether_result *result, const wording *terms) {
    const tether_map_info *info = tether_map_describe(map);
    json_open(w, "warnings", '[');
    for (size_t i = 0; i < info->warning_count; i++) {
        write_warning(w, &info->warnings[i], NULL, place ? &place->terms : NULL);
    }
    if (place && crs_is_mercator(place->system.crs)) {
        write_warning(w, &NOT_TO_SCALE, NULL, NULL);
    }
    for (size_t i = 0; result && i < result->warning_count; i++) {
        if (!is_among(&result->warnings[i], info->warnings, info->warning_count)) {
            write_warning(w, &result->warnings[i], result->warning_positions[i], terms);
        }
    }
    json_close(w, ']');
}

static void write_missed(json_writer *w, const tether_polygon *polygons, size_t count,
                         const char *reason) {
    for (size_t i = 0; i < count; i++) {
        json_open(w, NULL, '{');
        write_rings(w, &polygons[i]);
        json_string(w, "reason", reason);
        json_close(w, '}');
    }
}

void write_coverage(json_writer *w, const tether_coverage *coverage) {
    json_open(w, "coverage", '{');
    json_number(w, "region", coverage->region);
    json_number(w, "reachable", coverage->reachable);
    json_number(w, "covered", coverage->covered);
    json_fixed(w, "turning", coverage->turning, ANGLE_DECIMALS);
    json_close(w, '}');
    json_open(w, "missed", '[');
    write_missed(w, coverage->out_of_reach, coverage->out_of_reach_count, "out_of_reach");
    write_missed(w, coverage->left, coverage->left_count, "left");
    json_close(w, ']');
}
