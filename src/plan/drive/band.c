#include "plan/drive/band.h"

static int32_t add_point(band *b, lift at, int turn, bool is_corner) {
    PUSH(b->scope, b->points, (band_point){at, NONE, NONE, turn, is_corner, false, 0});
    return b->points.count - 1;
}

static void link_points(band *b, int32_t first, int32_t second) {
    b->points.items[first].next = second;
    b->points.items[second].previous = first;
}

static double segment_length(const band *b, int32_t first) {
    const band_point *points = b->points.items;
    return point_distance(points[first].lift.at, points[points[first].next].lift.at);
}

/* Joins two points by the taut line between them. */
static void join(band *b, int32_t first, int32_t last) {
    cover *paths = &b->planner->configs.paths;
    lift at = b->points.items[first].lift;
    b->corners.count = 0;
    b->length += funnel_shorten(&b->funnel, paths, at, b->points.items[last].lift, &b->corners);
    for (const point *next = b->corners.items;
         next && next + 1 < b->corners.items + b->corners.count; next++) {
        int turn = sign_of(orient(at.at, next[0], next[1]));
        at = cover_advance(paths, at, next[0]);
        int32_t added = add_point(b, at, turn, true);
        link_points(b, first, added);
        first = added;
    }
    link_points(b, first, last);
}

band band_open(scope *s, planner *p, const driven_leg *leg) {
    band b = {.planner = p, .scope = s, .funnel.scope = s};
    int32_t first = add_point(&b, leg->from, 0, false), last = add_point(&b, leg->to, 0, false);
    join(&b, first, last);
    return b;
}

bool band_advance(band *b) {
    band_point *points = b->points.items;
    int32_t next = points[b->cursor].next;
    points[next].distance = points[b->cursor].distance + segment_length(b, b->cursor);
    b->cursor = next;
    return points[next].next != NONE;
}

static bool is_slack(const band *b, int32_t index) {
    const band_point *points = b->points.items, *here = &points[index];
    return !here->is_released && here->previous != NONE && here->next != NONE &&
           sign_of(orient(points[here->previous].lift.at, here->lift.at,
                          points[here->next].lift.at)) != here->turn;
}

static void unsettle(band *b, int32_t index) {
    PUSH(b->scope, b->unsettled, index);
}

/* Each release shortens the line, or only corrects the turn of a corner that it grazes. */
static void settle(band *b) {
    while (b->unsettled.count > 0) {
        int32_t index = b->unsettled.items[--b->unsettled.count];
        if (!is_slack(b, index)) {
            continue;
        }
        int32_t before = b->points.items[index].previous, after = b->points.items[index].next;
        b->points.items[index].is_released = true;
        b->length -= segment_length(b, before) + segment_length(b, index);
        b->cursor = b->cursor == index ? before : b->cursor;
        join(b, before, after);
        unsettle(b, before);
        unsettle(b, after);
    }
}

void band_add(band *b, lift at, int turn) {
    int32_t before = b->cursor, after = b->points.items[before].next;
    int32_t added = add_point(b, at, turn, false);
    b->length -= segment_length(b, before);
    join(b, before, added);
    join(b, added, after);
    unsettle(b, added);
    unsettle(b, before);
    unsettle(b, after);
    settle(b);
}

point_list band_path(scope *s, const band *b) {
    point_list path = {0};
    for (int32_t i = 0; i != NONE; i = b->points.items[i].next) {
        point at = b->points.items[i].lift.at;
        if (i == 0 || !point_equal(at, LAST(path))) {
            PUSH(s, path, at);
        }
    }
    return path;
}
