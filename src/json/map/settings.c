#include "json/map/settings.h"

#include "json/syntax/fields.h"
#include "json/syntax/points.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Text counts too: YAML has only text, and YAML 1.1 loaders pass 5e-2 on as a string. */
static double loose_number(const reader *r, const field *at) {
    if (!cJSON_IsString(at->value)) {
        return field_number(r, at);
    }
    const char *text = at->value->valuestring;
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || end[strspn(end, " ")] || !isfinite(number) || strpbrk(text, "xX")) {
        field_mismatch(r, at, "a number, such as 0.05");
    }
    return number;
}

static void read_number(const reader *r, const field *map, const char *key, double *number) {
    field member = field_not_null(r, map, key);
    if (member.value) {
        *number = loose_number(r, &member);
    }
}

static int index_in_any_case(const field *at, const char *const *names) {
    for (int i = 0; cJSON_IsString(at->value) && names[i]; i++) {
        if (strcasecmp(at->value->valuestring, names[i]) == 0) {
            return i;
        }
    }
    return -1;
}

static bool read_negate(const reader *r, const field *map) {
    field at = field_not_null(r, map, "negate");
    if (!at.value || cJSON_IsBool(at.value)) {
        return cJSON_IsTrue(at.value);
    }
    if (cJSON_IsNumber(at.value) && (at.value->valuedouble == 0 || at.value->valuedouble == 1)) {
        return at.value->valuedouble == 1;
    }
    int index = index_in_any_case(
        &at, NAMES("0", "1", "false", "true", "no", "yes", "off", "on", "0.0", "1.0"));
    if (index < 0) {
        field_mismatch(r, &at, "0, 1, false or true");
    }
    return index % 2 == 1;
}

static map_mode read_mode(const reader *r, const field *map) {
    const char *const *modes = NAMES("trinary", "scale", "raw");
    field at = field_member(r, map, "mode");
    int index = index_in_any_case(&at, modes);
    return (map_mode)(index >= 0 ? index : field_choice(r, &at, modes));
}

/* As the C libraries of Linux and Windows print it, and as YAML spells it. */
static bool spells_nan(const field *at) {
    if (!cJSON_IsString(at->value)) {
        return false;
    }
    const char *text = at->value->valuestring;
    text += *text == '-' || *text == '+';
    char *end = NULL;
    return (isnan(strtod(text + (*text == '.'), &end)) && !*end) ||
           strncasecmp(text, "1.#IND", 6) == 0 || strncasecmp(text, "1.#QNAN", 7) == 0;
}

/* A map saver may write NaN. It is kept, so that the image's reader warns of it at every use. */
static double read_yaw(const reader *r, const field *at, const map_header *header) {
    return header->form == FORM_IMAGE && spells_nan(at) ? NAN : loose_number(r, at);
}

static void read_origin(const reader *r, const field *origin, map_header *header) {
    if (cJSON_IsObject(origin->value)) {
        field_expect_members(r, origin, NAMES("x", "y", "z", "yaw"));
        tether_point corner = field_coordinates(r, origin);
        header->x = corner.x;
        header->y = corner.y;
        field yaw = field_not_null(r, origin, "yaw");
        header->yaw = yaw.value ? read_yaw(r, &yaw, header) : 0;
        return;
    }
    int count = cJSON_IsArray(origin->value) ? cJSON_GetArraySize(origin->value) : 0;
    if (count != 2 && count != 3) {
        field_mismatch(r, origin, "[x, y, yaw]");
    }
    double *numbers[] = {&header->x, &header->y, &header->yaw};
    for (int i = 0; i < count; i++) {
        field item = field_item(origin, cJSON_GetArrayItem(origin->value, i), (size_t)i);
        *numbers[i] = i == 2 ? read_yaw(r, &item, header) : loose_number(r, &item);
    }
}

void settings_placement(const reader *r, const field *map, map_header *header) {
    read_number(r, map, "resolution", &header->resolution);
    field origin = field_not_null(r, map, "origin");
    if (origin.value) {
        read_origin(r, &origin, header);
    }
}

void settings_free_space(const reader *r, const field *map, map_header *header) {
    field unknown = field_member(r, map, "unknown");
    if (unknown.value) {
        header->unknown_is_free =
            field_choice(r, &unknown, NAMES("solid", "free", "occupied")) == 1;
    }
    read_number(r, map, "free_thresh", &header->free_thresh);
}

void settings_refuse_strays(const reader *r, const field *map) {
    field_refuse_members(
        r, map, NAMES("obstacles"),
        "Draw them into the grid, or send them in each planning request, beside `map`.");
    field_refuse_members(r, map,
                         NAMES("anchor", "tether_length", "robot_radius", "tolerance", "snap",
                               "start", "goal", "goals", "keep_out", "allow_self_crossing",
                               "time_limit_ms", "finish", "on_unreachable", "protected",
                               "wrap_limit", "twist_limit", "twist"),
                         "It belongs in a planning request, beside `map`.");
}

void settings_for_image(const reader *r, const field *map, map_header *header) {
    settings_refuse_strays(r, map);
    field_refuse_members(r, map, NAMES("yaml", "info", "<<"),
                         "Put `resolution`, `origin` and the other keys directly beside `image`.");
    field_refuse_slips(r, map,
                       NAMES("resolution", "origin", "negate", "occupied_thresh", "free_thresh",
                             "mode", "unknown"));
    settings_placement(r, map, header);
    settings_free_space(r, map, header);
    read_number(r, map, "occupied_thresh", &header->occupied_thresh);
    header->negate = read_negate(r, map);
    header->mode = read_mode(r, map);
}
