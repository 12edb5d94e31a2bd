/* Writes polygons and warnings, which several kinds of answer have. */
#include "json/messages/answer_parts.h"

void write_polygons(json_writer *w, const char *key, const tether_result *result) {
    json_open(w, key, '[');
    for (size_t i = 0; i < result->polygon_count; i++) {
        const tether_polygon *polygon = &result->polygons[i];
        json_open(w, NULL, '{');
        json_line(w, "boundary", polygon->boundary);
        json_open(w, "holes", '[');
        for (size_t k = 0; k < polygon->hole_count; k++) {
            json_line(w, NULL, polygon->holes[k]);
        }
        json_close(w, ']');
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_each(json_writer *w, const tether_warning *warnings, size_t count) {
    for (size_t i = 0; i < count; i++) {
        json_open(w, NULL, '{');
        json_string(w, "code", warnings[i].code);
        json_string(w, "detail", warnings[i].detail);
        json_close(w, '}');
    }
}

void write_warnings(json_writer *w, const tether_map *map, const tether_result *result) {
    const tether_map_info *info = tether_map_describe(map);
    json_open(w, "warnings", '[');
    write_each(w, info->warnings, info->warning_count);
    if (result) {
        write_each(w, result->warnings, result->warning_count);
    }
    json_close(w, ']');
}
