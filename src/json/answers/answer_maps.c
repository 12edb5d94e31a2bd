#include "json/answers/answer_maps.h"

#include "json/answers/answer_parts.h"

#include <math.h>

static void write_shape(json_writer *w, const tether_shape *shape) {
    const tether_point *at = shape->points.points, *end = at + shape->points.count;
    json_open(w, NULL, '{');
    if (shape->kind == TETHER_SHAPE_LINE) {
        json_line(w, "line", shape->points);
        json_close(w, '}');
        return;
    }
    for (const tether_point *first = at; first < end; first = ++at) {
        while (at < end && !isnan(at->x)) {
            at++;
        }
        bool is_boundary = first == shape->points.points;
        json_line(w, is_boundary ? "boundary" : NULL, (tether_line){first, (size_t)(at - first)});
        if (is_boundary) {
            json_open(w, "holes", '[');
        }
        if (at == end) {
            break;
        }
    }
    json_close(w, ']');
    json_close(w, '}');
}

static void write_layer(json_writer *w, const char *key, const site_layer *layer) {
    if (layer->shapes.count > 0) {
        json_open(w, key, '[');
        for (int32_t i = 0; i < layer->shapes.count; i++) {
            write_shape(w, &layer->shapes.items[i]);
        }
        json_close(w, ']');
    }
}

json_text answer_write_map(const char *id, const site *place, const tether_result *outline) {
    const tether_map_info *info = tether_map_describe(place->map);
    bool in_degrees = place->system.in_degrees;
    json_writer w = {0};
    json_set_precision(&w, 1e-8 * hypot(info->max.x - info->min.x, info->max.y - info->min.y));
    w.decimals = in_degrees ? w.degree_decimals : w.decimals;
    json_open(&w, NULL, '{');
    json_string(&w, "id", id);
    json_open(&w, "bounds", '{');
    json_point(&w, "min", in_degrees ? place->min : info->min);
    json_point(&w, "max", in_degrees ? place->max : info->max);
    json_close(&w, '}');
    if (in_degrees) {
        json_bool(&w, "degrees", true);
    }
    if (place->system.crs) {
        json_string(&w, "crs", place->system.crs);
    }
    if (info->resolution > 0) {
        json_exact(&w, "resolution", info->resolution);
    }
    write_warnings(&w, place->map, place, NULL, NULL);
    if (outline) {
        json_set_precision(&w, outline->precision);
        w.plane = site_plane(place);
        write_polygons(&w, "outlines", outline);
        write_layer(&w, "keep_out", &place->keep_out);
        write_layer(&w, "protected", &place->protect);
        write_layer(&w, "region", &place->region);
    }
    json_close(&w, '}');
    return json_finish(&w);
}

json_text answer_write_map_list(const map_listing *maps, size_t count) {
    json_writer w = {0};
    json_open(&w, NULL, '{');
    json_open(&w, "maps", '[');
    for (size_t i = 0; i < count; i++) {
        char stored_at[48] = "";
        struct tm utc;
        if (gmtime_r(&maps[i].stored_at, &utc)) {
            (void)strftime(stored_at, sizeof stored_at, "%Y-%m-%dT%H:%M:%SZ", &utc);
        }
        json_open(&w, NULL, '{');
        json_string(&w, "id", maps[i].id);
        json_open(&w, "names", '[');
        for (size_t k = 0; k < maps[i].name_count; k++) {
            json_string(&w, NULL, maps[i].names[k]);
        }
        json_close(&w, ']');
        json_count(&w, "bytes", maps[i].bytes);
        json_string(&w, "stored_at", stored_at);
        json_close(&w, '}');
    }
    json_close(&w, ']');
    json_close(&w, '}');
    return json_finish(&w);
}
