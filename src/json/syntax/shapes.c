#include "json/syntax/shapes.h"

#include "json/syntax/document.h"
#include "json/syntax/fields.h"
#include "json/syntax/geojson.h"
#include "json/syntax/points.h"

#include <math.h>

static const char SHAPES[] =
    "a ring, [[x, y], ...], or {\"line\": [...]}, or {\"center\", "
    "\"radius\"}, or {\"boundary\", \"holes\"}, or {\"points\", \"radius\"}, a grid or GeoJSON";

static tether_shape read_ring(const reader *r, const field *item, const char **cursor,
                              point_budget *budget, point_array *points) {
    tether_line ring = list_next_line(r, item, cursor, budget, points);
    if (ring.count == 0) {
        field_fail(r, item, "is empty. Give it at least two points, or remove it.");
    }
    return (tether_shape){.kind = TETHER_SHAPE_RING, .points = ring};
}

static tether_shape read_wall(const reader *r, const field *item, point_budget *budget,
                              point_array *points) {
    field_expect_members(r, item, NAMES("line"));
    field line = field_member(r, item, "line");
    const char *cursor = list_open(r, &line, "a list of points");
    tether_line wall = list_next_line(r, &line, &cursor, budget, points);
    if (wall.count < 2) {
        field_fail(r, &line, "is too short. Give it at least two points, or remove the obstacle.");
    }
    return (tether_shape){.kind = TETHER_SHAPE_LINE, .points = wall};
}

static tether_shape read_circle(const reader *r, const field *item, point_budget *budget) {
    field_expect_members(r, item,
                         NAMES("center", "radius", "line", "boundary", "points", "map_id"));
    field center = field_required(r, item, "center", "a circle's centre, or a wall's `line`");
    field radius = field_required(r, item, "radius", "the circle's radius");
    tether_shape circle = {.kind = TETHER_SHAPE_CIRCLE, .center = field_point(r, &center)};
    circle.radius = field_number(r, &radius);
    if (circle.radius < 0) {
        field_mismatch(r, &radius, "0 or more");
    }
    budget_spend(r, item, budget);
    return circle;
}

static tether_shape read_scan(const reader *r, const field *item, point_budget *budget,
                              point_array *points) {
    field_expect_members(r, item, NAMES("points", "radius"));
    field list = field_required(r, item, "points", "a list of points");
    field radius = field_required(r, item, "radius", "the radius of the disc at each point");
    const char *cursor = list_open(r, &list, "a list of points");
    tether_shape scan = {.kind = TETHER_SHAPE_POINTS, .radius = field_not_negative(r, &radius)};
    scan.points = list_next_line(r, &list, &cursor, budget, points);
    return scan;
}

/* The last three are what rosbridge puts around a grid. */
static bool is_mask(const reader *r, const field *item) {
    for (const char *const *key =
             NAMES("map_id", "image", "rows", "info", "data", "msg", "values", "map");
         *key; key++) {
        if (field_has(r, item, *key)) {
            return true;
        }
    }
    return false;
}

/* The library parts the rings by a point of NaNs. */
static tether_shape read_polygon(const reader *r, const field *item, point_budget *budget,
                                 point_array *points) {
    field_expect_members(r, item, NAMES("boundary", "holes", "reason"));
    field boundary = field_member(r, item, "boundary"), holes = field_member(r, item, "holes");
    point_array ring = {0};
    points->count = 0;
    const char *cursor = list_open(r, &boundary, "a ring, [[x, y], ...]");
    const char *next = holes.value ? list_open(r, &holes, "a list of rings") : NULL;
    for (size_t index = 0; index == 0 || (next && list_next(r, &next)); index++) {
        field at = index == 0 ? boundary : field_item(&holes, NULL, index - 1);
        if (index > 0 && *next != '[') {
            field_fail(r, &at, "must be a ring, [[x, y], ...].");
        }
        tether_line line = list_next_line(r, &at, index == 0 ? &cursor : &next, budget, &ring);
        if (line.count < 3) {
            field_fail(r, &at, "has too few points for a ring. Give it at least three.");
        }
        for (size_t i = index == 0; i <= line.count; i++) {
            PUSH(r->kept, *points, i == 0 ? (tether_point){NAN, NAN} : line.points[i - 1]);
        }
    }
    scope_free(r->kept, ring.items);
    return (tether_shape){.kind = TETHER_SHAPE_POLYGON,
                          .points = {points->items, (size_t)points->count}};
}

typedef struct shape_sink {
    shape_visitor *visit;
    void *context;
    mask_reader *read_mask;
    size_t count;
} shape_sink;

static void pass_on(void *context, const geojson_part *part) {
    shape_sink *sink = context;
    sink->count++;
    sink->visit(sink->context, part->shape);
}

static void read_geojson(const reader *r, const field *at, shape_run run, point_budget *budget,
                         shape_sink sink) {
    if (r->invalid == PROBLEM_INVALID_MAP) {
        field_fail(r, at,
                   "is GeoJSON, inside a map of another form. Give the whole map as GeoJSON, or "
                   "put this among the request's `obstacles`.");
    }
    geojson_read_shape(r, at, budget, pass_on, &sink);
    run.count = sink.count;
    PUSH(r->kept, r->runs->all, run);
}

static tether_shape read_plain_object(const reader *r, const field *item, point_budget *budget,
                                      point_array *points, mask_reader *read_mask) {
    if (!cJSON_IsObject(item->value)) {
        field_mismatch(r, item, SHAPES);
    }
    if (!item->value->child || field_is_point_object(r, item)) {
        field_fail(r, item, "is %s, but must be %s.", item->value->child ? "a point" : "empty",
                   SHAPES);
    }
    field_refuse_members(r, item, NAMES("ranges"),
                         "Turn the scan into `points` in the map's frame, and give a `radius`.");
    return is_mask(r, item)                 ? read_mask(r, item)
           : field_has(r, item, "points")   ? read_scan(r, item, budget, points)
           : field_has(r, item, "boundary") ? read_polygon(r, item, budget, points)
           : field_has(r, item, "line")     ? read_wall(r, item, budget, points)
                                            : read_circle(r, item, budget);
}

/* The item's tree is freed at once, so that a long list needs no more memory than its points. */
static void read_object(const reader *r, field item, const char **cursor, point_budget *budget,
                        point_array *points, shape_sink sink) {
    reader inner = *r;
    inner.scratch = scope_open(r->scratch);
    item.value = document_parse_value(&inner, cursor);
    if (field_is_geojson(&inner, &item)) {
        read_geojson(&inner, &item, (shape_run){item.parent->key, item.index, 0}, budget, sink);
    } else {
        sink.visit(sink.context, read_plain_object(&inner, &item, budget, points, sink.read_mask));
    }
    scope_close(inner.scratch);
}

void list_shapes(const reader *r, const field *at, point_budget *budget, mask_reader *read_mask,
                 shape_visitor *visit, void *context) {
    shape_sink sink = {visit, context, read_mask, 0};
    if (field_is_geojson(r, at)) {
        read_geojson(r, at, (shape_run){at->key, WHOLE_LIST, 0}, budget, sink);
        return;
    }
    const char *cursor = list_open(r, at, "a list of rings, lines and circles");
    point_array points = {0};
    for (size_t index = 0; list_next(r, &cursor); index++) {
        field item = field_item(at, NULL, index);
        if (*cursor == '[') {
            visit(context, read_ring(r, &item, &cursor, budget, &points));
        } else {
            read_object(r, item, &cursor, budget, &points, sink);
        }
    }
    scope_free(r->kept, points.items);
}
