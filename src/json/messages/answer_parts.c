/* Writes polygons and warnings, which several kinds of answer have. */
#include "json/messages/answer_parts.h"

#include <string.h>

void write_rings(json_writer *w, const tether_polygon *polygon) {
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

static void write_warning(json_writer *w, const tether_warning *warning,
                          const tether_point *position) {
    json_open(w, NULL, '{');
    json_string(w, "code", warning->code);
    json_string(w, "detail", warning->detail);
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

void write_warnings(json_writer *w, const tether_map *map, const tether_result *result) {
    const tether_map_info *info = tether_map_describe(map);
    json_open(w, "warnings", '[');
    for (size_t i = 0; i < info->warning_count; i++) {
        write_warning(w, &info->warnings[i], NULL);
    }
    for (size_t i = 0; result && i < result->warning_count; i++) {
        if (!is_among(&result->warnings[i], info->warnings, info->warning_count)) {
            write_warning(w, &result->warnings[i], result->warning_positions[i]);
        }
    }
    json_close(w, ']');
}
