#include "json/syntax/geojson.h"

#include "json/syntax/coordinates.h"
#include "json/syntax/fields.h"
#include "json/syntax/tokens.h"

#include <math.h>
#include <strings.h>

typedef enum geojson_type {
    FEATURE_COLLECTION,
    FEATURE,
    GEOMETRY_COLLECTION,
    POLYGON,
    MULTI_POLYGON,
    LINE_STRING,
    MULTI_LINE_STRING,
    POINT,
    MULTI_POINT
} geojson_type;

static const char *const *const TYPES =
    NAMES("FeatureCollection", "Feature", "GeometryCollection", "Polygon", "MultiPolygon",
          "LineString", "MultiLineString", "Point", "MultiPoint");
static const char *const *const ROLES =
    NAMES("floor", "obstacle", "keep_out", "protected", "region");

typedef struct walk {
    const reader *r;
    point_budget *budget;
    geojson_visitor *visit;
    void *context;
    bool is_map;
    point_array line, rings;
    bool has_shapes, has_points;
} walk;

bool field_is_geojson(const reader *r, const field *at) {
    field type = field_member(r, at, "type");
    for (const char *const *name = TYPES; cJSON_IsString(type.value) && *name; name++) {
        if (strcasecmp(type.value->valuestring, *name) == 0) {
            return true;
        }
    }
    return false;
}

static void expect_degrees(const reader *r, const field *list, tether_line line) {
    for (size_t i = 0; i < line.count; i++) {
        tether_point p = line.points[i];
        if (!could_be_degrees(p)) {
            field point = field_item(list, NULL, i);
            field_fail(r, &point,
                       "is [%.12g, %.12g], which cannot be longitude and latitude in degrees. %s "
                       "projected, add a `crs` member that names their system, as in {\"type\": "
                       "\"name\", \"properties\": {\"name\": \"EPSG:25832\"}}.",
                       p.x, p.y,
                       fabs(p.x) <= 90 && fabs(p.y) <= 180
                           ? "If the two are swapped, put the longitude first. If they are"
                           : "If the coordinates are");
        }
    }
}

/* Fails unless the cursor is at a list that is empty or holds lists. */
static void expect_lists(const reader *r, const field *at, const char *cursor, const char *wanted) {
    const char *first = *cursor == '[' ? skip_space(r, cursor + 1) : cursor;
    if (*cursor != '[' || (*first != '[' && *first != ']')) {
        field_fail(r, at, "must be %s. Check its brackets against the geometry's `type`.", wanted);
    }
}

static tether_line read_positions(walk *w, const geojson_part *part, const field *at,
                                  const char **cursor) {
    expect_lists(w->r, at, *cursor, "a list of positions, [[x, y], ...]");
    tether_line line = list_next_line(w->r, at, cursor, w->budget, &w->line);
    if (w->is_map && part->system.kind != CRS_PLAIN) {
        expect_degrees(w->r, at, line);
    } else if (w->r->system && part->system.kind == CRS_ABSENT && line.count > 0) {
        crs_expect_point_on_map(w->r, part->geometry, line.points[0]);
    }
    return line;
}

static void hand_over(walk *w, geojson_part part, tether_shape_kind kind, tether_line points) {
    part.shape = (tether_shape){.kind = kind, .points = points};
    w->has_shapes = true;
    w->visit(w->context, &part);
}

static void read_line_string(walk *w, geojson_part part, const field *at, const char **cursor) {
    tether_line line = read_positions(w, &part, at, cursor);
    if (line.count == 1) {
        field_fail(w->r, at, "has one position. Give a line at least two, or remove it.");
    }
    if (line.count > 0 && part.role == ROLE_REGION) {
        field_fail(w->r, part.geometry,
                   "is a line, but a region needs an area. Make it a Polygon.");
    }
    if (line.count > 0) {
        hand_over(w, part, TETHER_SHAPE_LINE, line);
    }
}

static void read_polygon(walk *w, geojson_part part, const field *at, const char **cursor) {
    const reader *r = w->r;
    expect_lists(r, at, *cursor, "a list of rings, [[[x, y], ...], ...]");
    w->rings.count = 0;
    size_t count = 0;
    for (; list_next(r, cursor); count++) {
        field item = field_item(at, NULL, count);
        tether_line ring = read_positions(w, &part, &item, cursor);
        ring.count -= ring.count > 1 && ring.points[0].x == ring.points[ring.count - 1].x &&
                      ring.points[0].y == ring.points[ring.count - 1].y;
        if (ring.count < 3) {
            field_fail(r, &item,
                       "has too few positions for a ring. Give it three corners or more.");
        }
        if (count > 0) {
            PUSH(r->kept, w->rings, (tether_point){NAN, NAN});
        }
        for (size_t i = 0; i < ring.count; i++) {
            PUSH(r->kept, w->rings, ring.points[i]);
        }
    }
    if (count > 0) {
        hand_over(w, part, count > 1 ? TETHER_SHAPE_POLYGON : TETHER_SHAPE_RING,
                  (tether_line){w->rings.items, (size_t)w->rings.count});
    }
}

static void read_geometry(walk *w, geojson_part part, geojson_type type) {
    const reader *r = w->r;
    if (r->system) {
        crs_expect_on_map(r, part.geometry, part.system);
    }
    field at = field_required(r, part.geometry, "coordinates", "the geometry's positions");
    const char *cursor = list_open(r, &at, "a list");
    void (*read)(walk *, geojson_part, const field *, const char **) =
        type == POLYGON || type == MULTI_POLYGON ? read_polygon : read_line_string;
    if (type == POLYGON || type == LINE_STRING) {
        read(w, part, &at, &cursor);
        return;
    }
    for (size_t index = 0; list_next(r, &cursor); index++) {
        field item = field_item(&at, NULL, index);
        read(w, part, &item, &cursor);
    }
}

/* A shapefile's columns are often in capitals, and its empty cells are empty text. */
static geojson_role read_role(const reader *r, const field *feature) {
    field properties = field_member(r, feature, "properties");
    field role = field_member(r, &properties, "role");
    const cJSON *other =
        cJSON_IsObject(properties.value) ? cJSON_GetObjectItem(properties.value, "role") : NULL;
    if (!role.value && other) {
        role = field_member(r, &properties, other->string);
    }
    field misplaced = field_member(r, feature, "role");
    if (!role.value && field_index(&misplaced, ROLES) > 0) {
        field_fail(r, &misplaced, "would have no effect here. Move it into `properties`.");
    }
    return field_index(&role, NAMES("")) == 0 ? ROLE_FLOOR
                                              : (geojson_role)field_choice(r, &role, ROLES);
}

static void read_object(walk *w, geojson_part part, const field *at);

static void read_members(walk *w, geojson_part part, const field *at, bool are_features) {
    field list = field_required(w->r, at, are_features ? "features" : "geometries", "a list");
    if (!cJSON_IsArray(list.value)) {
        field_mismatch(w->r, &list, "a list");
    }
    bool counts = are_features && part.feature == NO_FEATURE;
    size_t index = 0;
    for (const cJSON *child = list.value->child; child; child = child->next, index++) {
        field item = field_item(&list, child, index);
        part.feature = counts ? index : part.feature;
        read_object(w, part, &item);
    }
}

static void read_feature(walk *w, geojson_part part, const field *at) {
    if (!cJSON_GetObjectItemCaseSensitive(at->value, "geometry")) {
        field_required(w->r, at, "geometry", "the feature's geometry, or null");
    }
    field geometry = field_member(w->r, at, "geometry");
    if (geometry.value) {
        part.role = w->is_map ? read_role(w->r, at) : part.role;
        read_object(w, part, &geometry);
    }
}

static void read_object(walk *w, geojson_part part, const field *at) {
    const reader *r = w->r;
    field_expect_object(r, at);
    field named = field_required(r, at, "type", "a GeoJSON type, such as \"Feature\"");
    geojson_type type = (geojson_type)field_choice(r, &named, TYPES);
    part.system = crs_read(r, at, part.system);
    part.geometry = at;
    if (type == FEATURE_COLLECTION || type == GEOMETRY_COLLECTION) {
        read_members(w, part, at, type == FEATURE_COLLECTION);
    } else if (type == FEATURE) {
        read_feature(w, part, at);
    } else if (type != POINT && type != MULTI_POINT) {
        read_geometry(w, part, type);
    } else if (part.role == ROLE_FLOOR) {
        w->has_points = true;
    } else {
        field_fail(r, at,
                   "is a point, which has no extent to be \"%s\". Draw a polygon around it, or "
                   "remove its `role`.",
                   ROLES[part.role]);
    }
}

static void read_all(walk *w, const field *at) {
    read_object(w, (geojson_part){.feature = NO_FEATURE}, at);
    scope_free(w->r->kept, w->line.items);
    scope_free(w->r->kept, w->rings.items);
}

void geojson_read_map(const reader *r, const field *at, point_budget *budget,
                      geojson_visitor *visit, void *context) {
    read_all(&(walk){r, budget, visit, context, .is_map = true}, at);
}

void geojson_read_shape(const reader *r, const field *at, point_budget *budget,
                        geojson_visitor *visit, void *context) {
    walk w = {r, budget, visit, context, .is_map = false};
    read_all(&w, at);
    if (w.has_points && !w.has_shapes) {
        field_fail(r, at,
                   "has only points, which have no extent. Give polygons or lines, or each point "
                   "as {\"center\", \"radius\"}.");
    }
}
