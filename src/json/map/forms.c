#include "json/map/forms.h"

#include "json/map/base64.h"
#include "json/map/geojson_map.h"
#include "json/map/occupancy_grid.h"
#include "json/map/settings.h"
#include "json/syntax/fields.h"
#include "json/syntax/geojson.h"
#include "json/syntax/lists.h"
#include "json/syntax/shapes.h"

#include <string.h>

typedef struct shape_writer {
    map_encoder *e;
    map_form form;
    map_form needed; /* the earliest form that can hold the shapes so far */
    const field *at;
} shape_writer;

static void put_shape(void *context, tether_shape shape) {
    shape_writer *w = context;
    if (shape.kind == TETHER_SHAPE_POINTS) {
        field_fail(w->e->r, w->at,
                   "has `points`, which a map cannot store. Give them as circles, or put them "
                   "among the request's `obstacles`.");
    }
    map_form needed = shape.kind == TETHER_SHAPE_RING      ? FORM_POLYGONS
                      : shape.kind == TETHER_SHAPE_POLYGON ? FORM_HOLES
                                                           : FORM_SHAPES;
    w->needed = needed > w->needed ? needed : w->needed;
    if (w->form != FORM_POLYGONS) {
        encoder_put_count(w->e, shape.kind);
    }
    if (shape.kind == TETHER_SHAPE_CIRCLE) {
        encoder_put_double(w->e, shape.center.x);
        encoder_put_double(w->e, shape.center.y);
        encoder_put_double(w->e, shape.radius);
    } else {
        encoder_put_points(w->e, shape.points);
    }
}

static tether_shape refuse_mask(const reader *r, const field *item) {
    field_fail(r, item,
               "is a grid, which a map cannot hold. Put it among the request's `obstacles`.");
}

static shape_writer encode_polygons(const reader *r, const field *map, map_form form) {
    field boundary = field_required(r, map, "boundary", "the ring around the free space");
    field obstacles = field_member(r, map, "obstacles");
    point_budget budget = {0, r->limits->vertices, "vertices", "--max-vertices"};
    map_header header = map_header_default(form);
    shape_writer w = {encoder_begin(r, &header), form, FORM_POLYGONS, &obstacles};
    encoder_put_points(w.e, list_points(r, &boundary, &budget));
    if (obstacles.value) {
        list_shapes(r, &obstacles, &budget, refuse_mask, put_shape, &w);
    }
    return w;
}

/* A map of rings alone must keep the form, and so the id, that it has in version 1. */
static map_encoder *read_polygons(const reader *r, const field *map) {
    field_expect_members(r, map, NAMES("boundary", "obstacles", "unknown"));
    settings_free_space(r, map, &(map_header){0}); /* checked, though no polygon is unknown */
    shape_writer w = encode_polygons(r, map, FORM_POLYGONS);
    return w.needed == FORM_POLYGONS ? w.e : encode_polygons(r, map, w.needed).e;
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
               "and `data` (an OccupancyGrid), `rows` (text) or a GeoJSON `type`.");
}

static map_encoder *read_form(const reader *r, const field *map, map_header header) {
    field_expect_object(r, map);
    if (field_is_geojson(r, map)) {
        return geojson_map_encode(r, map);
    }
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
