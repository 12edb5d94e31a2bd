/* Writes a stored map's description, and the list of stored maps, as JSON. */
#include "json/messages/answer_maps.h"

#include "json/messages/answer_parts.h"

#include <math.h>

json_text answer_write_map(const char *id, const tether_map *map, const tether_result *outline) {
    const tether_map_info *info = tether_map_describe(map);
    json_writer w = {0};
    json_set_precision(&w, 1e-8 * hypot(info->max.x - info->min.x, info->max.y - info->min.y));
    json_open(&w, NULL, '{');
    json_string(&w, "id", id);
    json_open(&w, "bounds", '{');
    json_point(&w, "min", info->min);
    json_point(&w, "max", info->max);
    json_close(&w, '}');
    if (info->resolution > 0) {
        json_exact(&w, "resolution", info->resolution);
    }
    write_warnings(&w, map, NULL);
    if (outline) {
        json_set_precision(&w, outline->precision);
        write_polygons(&w, "outlines", outline);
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
