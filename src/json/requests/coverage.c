#include "json/requests/coverage.h"

#include "json/requests/places.h"
#include "json/syntax/fields.h"
#include "json/syntax/lists.h"

static void read_covered(const reader *r, const field *at, tether_request *request) {
    point_budget budget = {0, r->limits->covered_points, "points in covered lines",
                           "--max-covered-points"};
    const char *cursor = list_open(r, at, "a list of lines, [[[x, y], ...], ...]");
    ARRAY(tether_line) lines = {0};
    point_array points = {0};
    for (size_t index = 0; list_next(r, &cursor); index++) {
        field item = field_item(at, NULL, index);
        if (*cursor != '[') {
            field_fail(r, &item, "must be a line, [[x, y], ...], such as the `path` of a leg.");
        }
        tether_line line = list_next_line(r, &item, &cursor, &budget, &points);
        if (line.count == 0) {
            field_fail(r, &item, "is empty. Give it at least one point, or remove it.");
        }
        line.points = scope_copy(r->kept, line.points, line.count, sizeof *line.points);
        PUSH(r->kept, lines, line);
    }
    request->covered = lines.items;
    request->covered_count = (size_t)lines.count;
}

void read_coverage(const reader *r, const field *body, tether_request *request) {
    field width = field_required(r, body, "width", "the diameter of the tool");
    request->width = field_number(r, &width);
    field at = field_member(r, body, "overlap");
    request->overlap = at.value ? field_not_negative(r, &at) : request->overlap;
    at = field_member(r, body, "min_share");
    request->min_share = at.value ? field_number(r, &at) : request->min_share;
    at = field_member(r, body, "turn_cost");
    request->turn_cost = at.value ? field_not_negative(r, &at) : request->turn_cost;
    at = field_member(r, body, "edge_passes");
    request->edge_passes = at.value ? field_count(r, &at) : request->edge_passes;
    at = field_member(r, body, "angle");
    if (at.value) {
        double angle = field_number(r, &at);
        request->angle = scope_copy(r->kept, &angle, 1, sizeof angle);
    }
    at = field_member(r, body, "region");
    request->region = read_shapes(r, &at, &request->region_count);
    if (at.value && request->region_count == 0) {
        field_fail(r, &at, "is empty. Give it a shape, or leave it out to cover all the floor.");
    }
    at = field_member(r, body, "covered");
    if (at.value) {
        read_covered(r, &at, request);
    }
    request->max_swaths = r->limits->swaths;
}
