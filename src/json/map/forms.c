/* Tells a JSON map's form by its keys, and encodes polygons, images and rows of text. */
#include "json/map/forms.h"

#include "json/map/base64.h"
#include "json/map/occupancy_grid.h"
#include "json/map/settings.h"
#include "json/map/shape_list.h"
#include "json/syntax/fields.h"
#include "json/syntax/lists.h"

#include <string.h>

static void put_points(map_encoder *e, tether_line line) {
    encoder_put_count(e, line.count);
    for (size_t i = 0; i < line.count; i++) {
        encoder_put_double(e, line.points[i].x);
        encoder_put_double(e, line.points[i].y);
    }
}

static void put_shape(map_encoder *e, map_form form, const tether_shape *shape) {
    if (form == FORM_SHAPES) {
        encoder_put_count(e, shape->kind);
    }
    if (shape->kind == TETHER_SHAPE_CIRCLE) {
        encoder_put_double(e, shape->center.x);
        encoder_put_double(e, shape->center.y);
        encoder_put_double(e, shape->radius);
    } else {
        put_points(e, shape->points);
    }
}

static map_form form_for(shape_list shapes) {
    for (size_t i = 0; i < shapes.count; i++) {
        if (shapes.items[i].kind != TETHER_SHAPE_RING) {
            return FORM_SHAPES;
        }
    }
    return FORM_POLYGONS;
}

static map_encoder *read_polygons(const reader *r, const field *map) {
    field_expect_members(r, map, NAMES("boundary", "obstacles", "unknown"));
    field boundary = field_required(r, map, "boundary", "the ring around the free space");
    field obstacles = field_member(r, map, "obstacles");
    point_budget budget = {0, r->limits->vertices, "vertices", "--max-vertices"};
    settings_free_space(r, map, &(map_header){0}); /* checked, though no polygon is unknown */
    reader until_encoded = *r;
    until_encoded.kept = scope_open(r->scratch);
    tether_line ring = list_points(&until_encoded, &boundary, &budget);
    shape_list shapes = shape_list_read(&until_encoded, &obstacles, &budget);
    map_header header = map_header_default(form_for(shapes));
    map_encoder *e = encoder_begin(r, &header);
    put_points(e, ring);
    for (size_t i = 0; i < shapes.count; i++) {
        put_shape(e, header.form, &shapes.items[i]);
    }
    scope_close(until_encoded.kept);
    return e;
}

static map_encoder *read_image(const reader *r, const field *map, map_header header) {
    settings_for_image(r, map, &header);
    field image = field_member(r, map, "image");
    const char *text = field_string(r, &image);
    map_encoder *e = encoder_begin(r, &header);
    if (encoder_put_base64(e, text)) {
        return e;
    }
    if (strlen(text) < 256 && strchr(text, '.')) {
        field_fail(r, &image,
                   "is a file name, but the server opens no files. Put the file's bytes there as "
                   "base64, or upload with curl -F yaml=@map.yaml -F image=@map.pgm.");
    }
    field_fail(r, &image, "is not valid base64. Encode the bytes of a PGM, PNG or BMP file.");
}

static map_encoder *read_rows(const reader *r, const field *map, map_header header) {
    field_expect_members(r, map, NAMES("rows", "resolution", "origin", "unknown"));
    field rows = field_member(r, map, "rows");
    if (!cJSON_IsArray(rows.value)) {
        field_mismatch(r, &rows, "a list of strings, top row first");
    }
    settings_placement(r, map, &header);
    map_encoder *e = encoder_begin(r, &header);
    size_t index = 0;
    for (const cJSON *child = rows.value->child; child; child = child->next) {
        field row = field_item(&rows, child, index++);
        const char *text = field_string(r, &row);
        size_t size = strlen(text) + 1;
        memcpy(encoder_extend(e, size), text, size);
    }
    return e;
}

/* FORM_COUNT if the object has no form's key. */
static map_form form_of(const reader *r, const field *map) {
    static const char *const keys[FORM_COUNT] = {[FORM_POLYGONS] = "boundary",
                                                 [FORM_IMAGE] = "image",
                                                 [FORM_OCCUPANCY] = "data",
                                                 [FORM_ROWS] = "rows"};
    map_form found = FORM_COUNT;
    for (map_form form = 0; form < FORM_COUNT; form++) {
        if (keys[form] && field_member(r, map, keys[form]).value) {
            if (found != FORM_COUNT) {
                field_fail(r, map, "has both `%s` and `%s`. Give it in one form.", keys[found],
                           keys[form]);
            }
            found = form;
        }
    }
    if (found == FORM_COUNT && field_member(r, map, "info").value) {
        return FORM_OCCUPANCY;
    }
    return found == FORM_COUNT && field_member(r, map, "obstacles").value ? FORM_POLYGONS : found;
}

/* What rosbridge puts around a topic's message or a service's response. */
static field unwrap(const reader *r, const field *map) {
    for (const char *const *key = NAMES("msg", "values", "map"); *key; key++) {
        field inner = field_member(r, map, *key);
        if (inner.value) {
            return inner;
        }
    }
    field_refuse_slips(r, map, NAMES("boundary", "image", "rows", "info", "data"));
    field_fail(r, map,
               "is in no known form. Give `boundary` (polygons), `image` (a ROS map file), `info` "
               "and `data` (an OccupancyGrid) or `rows` (text).");
}

static map_encoder *read_form(const reader *r, const field *map, map_header header) {
    field_expect_object(r, map);
    header.form = form_of(r, map);
    if (header.form == FORM_IMAGE) {
        return read_image(r, map, header);
    }
    if (header.form == FORM_POLYGONS) {
        return read_polygons(r, map);
    }
    settings_free_space(r, map, &header);
    if (header.form == FORM_ROWS) {
        return read_rows(r, map, header);
    }
    field_refuse_slips(r, map, NAMES("unknown", "free_thresh"));
    settings_refuse_strays(r, map);
    if (header.form == FORM_OCCUPANCY) {
        field_refuse_members(r, map, NAMES("resolution", "origin"),
                             "An OccupancyGrid has it in `info`.");
        return map_read_occupancy(r, map, header);
    }
    field inner = unwrap(r, map);
    field_refuse_members(r, map, NAMES("resolution", "origin", "negate"),
                         "Move it into the map itself.");
    return read_form(r, &inner, header);
}

map_encoder *map_read(reader *r, const field *map) {
    problem_code outside = r->invalid;
    r->invalid = PROBLEM_INVALID_MAP;
    map_encoder *e = read_form(r, map, map_header_default(FORM_COUNT));
    map_spec_seal(e->spec);
    r->invalid = outside;
    return e;
}
