/* Reads a list of shapes that json/syntax/document.h left as text. A ring never becomes a tree,
 * and an object does only while it is read. */
#include "json/map/shape_list.h"

#include "map/shapes.h"
#include "json/syntax/document.h"
#include "json/syntax/fields.h"
#include "json/syntax/points.h"

static const char WANTED[] = "a ring [[x, y], ...], a wall {\"line\": [[x, y], ...]} or a circle "
                             "{\"center\": [x, y], \"radius\": r}";

static tether_shape read_ring(const reader *r, const field *ring, const char **cursor,
                              point_budget *budget) {
    tether_line points = list_next_line(r, ring, cursor, budget, &(point_array){0});
    if (points.count == 0) {
        field_fail(r, ring, "is empty. Give it at least three points, or two for a wall.");
    }
    return (tether_shape){.kind = TETHER_SHAPE_RING, .points = points};
}

static tether_shape read_line(const reader *r, const field *shape, point_budget *budget) {
    field line = field_member(r, shape, "line");
    size_t count = cJSON_IsArray(line.value) ? (size_t)cJSON_GetArraySize(line.value) : 0;
    if (count < 2) {
        field_mismatch(r, &line, "a list of two or more points");
    }
    tether_point *points = NEW(r->kept, tether_point, count);
    const cJSON *child = line.value->child;
    for (size_t i = 0; i < count; i++, child = child->next) {
        budget_spend(r, &line, budget);
        field item = field_item(&line, child, i);
        points[i] = field_point(r, &item);
    }
    return (tether_shape){.kind = TETHER_SHAPE_LINE, .points = {points, count}};
}

static tether_shape read_circle(const reader *r, const field *shape, point_budget *budget) {
    field center = field_required(r, shape, "center", "the circle's middle, as a point");
    field radius = field_required(r, shape, "radius", "the circle's radius");
    tether_shape circle = {.kind = TETHER_SHAPE_CIRCLE,
                           .center = field_point(r, &center),
                           .radius = field_number(r, &radius)};
    if (circle.radius <= 0) {
        field_mismatch(r, &radius, "more than 0");
    }
    for (int i = 0; i < CIRCLE_CORNERS; i++) {
        budget_spend(r, shape, budget);
    }
    return circle;
}

static tether_shape read_object(const reader *r, const field *shape, point_budget *budget) {
    if (!cJSON_IsObject(shape->value)) {
        field_mismatch(r, shape, WANTED);
    }
    if (field_is_point_object(r, shape)) {
        field_fail(r, shape, "is a point, but must be %s.", WANTED);
    }
    field_expect_members(r, shape, NAMES("line", "center", "radius"));
    bool is_circle =
        field_member(r, shape, "center").value || field_member(r, shape, "radius").value;
    bool is_line = field_member(r, shape, "line").value;
    if (is_circle == is_line) {
        field_fail(r, shape, "must be one shape: %s.", WANTED);
    }
    return is_line ? read_line(r, shape, budget) : read_circle(r, shape, budget);
}

/* Moves the cursor past the item. Only its points outlast the call, and they take no spare room. */
static tether_shape read_shape(const reader *r, field item, const char **cursor,
                               point_budget *budget) {
    reader inner = *r;
    inner.scratch = inner.kept = scope_open(r->scratch);
    tether_shape shape;
    if (**cursor == '[') {
        shape = read_ring(&inner, &item, cursor, budget);
    } else {
        item.value = document_parse_value(&inner, cursor);
        shape = read_object(&inner, &item, budget);
    }
    if (shape.points.count) {
        shape.points.points =
            scope_copy(r->kept, shape.points.points, shape.points.count, sizeof(tether_point));
    }
    scope_close(inner.scratch);
    return shape;
}

shape_list shape_list_read(const reader *r, const field *at, point_budget *budget) {
    if (!at->value) {
        return (shape_list){0};
    }
    const char *cursor = list_open(r, at, "a list of rings, lines and circles");
    ARRAY(tether_shape) shapes = {0};
    while (list_next(r, &cursor)) {
        field item = field_item(at, NULL, (size_t)shapes.count);
        tether_shape shape = read_shape(r, item, &cursor, budget);
        PUSH(r->kept, shapes, shape);
    }
    return (shape_list){shapes.items, (size_t)shapes.count};
}
