/* Snap rounding, after Greene and Hobby: puts the crossings of segments on the lattice without
 * making new ones. A hot square is what the literature calls a hot pixel. */
#include "geometry/snap_rounding.h"

#include "base/sort.h"
#include "geometry/box_tree.h"

#include <stdlib.h>

/* Pairs of segments that may be compared, and pieces made, beyond a share for each segment. */
enum { SPARE_TESTS = 400000000, TESTS_EACH = 2000, SPARE_PIECES = 2000000, PIECES_EACH = 8 };

typedef struct rounder {
    scope *scope;
    const segment_list *segments;
    box *boxes;
    box_tree tree;
    box_focus focus;
    int32_t current;
    int64_t tests_left, most_pieces;
    segment_graph graph;   /* its points are the hot squares */
    ARRAY(heap_entry) met; /* hot squares, by how far along the current segment they are */
} rounder;

static void check_size(const rounder *r, int32_t count) {
    if (r->tests_left < 0 || count > r->most_pieces) {
        scope_fail(
            r->scope, TETHER_TOO_LARGE, "",
            "The map's outlines overlap each other past the limit of %lld pieces or crossings. "
            "Merge or simplify its obstacles.",
            (long long)r->most_pieces);
    }
}

/* The whole number nearest to span * part / whole, halves upwards. */
static int32_t rounded_share(int32_t span, int64_t part, int64_t whole) {
    __int128 top = 2 * (__int128)span * part + whole, bottom = 2 * (__int128)whole;
    return (int32_t)(top / bottom - (top % bottom < 0));
}

static void mark_crossing(void *context, int32_t other) {
    rounder *r = context;
    segment a = r->segments->items[r->current], b = r->segments->items[other];
    r->tests_left--;
    if (other < r->current && segments_cross(a.from, a.to, b.from, b.to)) {
        int64_t part = llabs(orient(b.from, b.to, a.from)),
                whole = part + llabs(orient(b.from, b.to, a.to));
        point span = point_minus(a.to, a.from);
        segment_graph_point(&r->graph, (point){a.from.x + rounded_share(span.x, part, whole),
                                               a.from.y + rounded_share(span.y, part, whole)});
    }
}

/* A square includes its left and lower sides, so of its corners only the one between those. */
static bool meets_square(segment e, point centre) {
    box bounds = box_around(e.from, e.to);
    if (centre.x < bounds.min.x || centre.x > bounds.max.x || centre.y < bounds.min.y ||
        centre.y > bounds.max.y) {
        return false;
    }
    point span = point_minus(e.to, e.from);
    int64_t aside = 2 * orient(e.from, e.to, centre);
    return llabs(aside) < llabs(span.x) + llabs(span.y) ||
           (aside == span.x - span.y && centre.x > bounds.min.x && centre.y > bounds.min.y);
}

static void note_square(void *context, int32_t square) {
    rounder *r = context;
    segment e = r->segments->items[r->current];
    point centre = r->graph.points.items[square];
    r->tests_left--;
    if (meets_square(e, centre) && !point_equal(centre, e.from) && !point_equal(centre, e.to)) {
        double along = abs(centre.x - e.from.x) + abs(centre.y - e.from.y);
        PUSH(r->scope, r->met, (heap_entry){along, square});
    }
}

static void visit_near_current(rounder *r, void (*visit)(void *, int32_t)) {
    segment e = r->segments->items[r->current];
    box_focus_visit(&r->focus, &(probe){vec_of(e.from), vec_of(e.to), 0}, visit, r);
    check_size(r, r->graph.points.count);
}

static void mark_crossings(rounder *r) {
    visit_near_current(r, mark_crossing);
}

/* A segment's last piece stays in its place, and the others are appended. */
static void lead_through_hot_squares(rounder *r) {
    segment_graph *g = &r->graph;
    graph_segment rest = g->segments.items[r->current];
    r->met.count = 0;
    visit_near_current(r, note_square);
    sort_entries(r->met.items, r->met.count);
    for (int32_t i = 0; i < r->met.count; i++) {
        PUSH(g->scope, g->segments, (graph_segment){rest.from, r->met.items[i].item, rest.weight});
        rest.from = r->met.items[i].item;
    }
    g->segments.items[r->current] = rest;
    check_size(r, g->segments.count);
}

/* Takes the segments leaf by leaf, with the focus on what the searched tree has around the leaf. */
static void for_each_segment(rounder *r, const box_tree *searched, void (*handle)(rounder *)) {
    r->focus.tree = searched;
    for (int32_t leaf = 0; leaf < r->tree.leaf_count; leaf++) {
        const int32_t *items = NULL;
        int32_t count = box_tree_leaf(&r->tree, leaf, &items);
        box area = r->boxes[items[0]];
        for (int32_t i = 1; i < count; i++) {
            area = box_union(area, r->boxes[items[i]]);
        }
        box_focus_on(&r->focus, vec_of(area.min), vec_of(area.max));
        for (int32_t i = 0; i < count; i++) {
            r->current = items[i];
            handle(r);
        }
    }
}

static box_tree index_hot_squares(const rounder *r) {
    const point_list *points = &r->graph.points;
    box *boxes = NEW(r->scope, box, points->count);
    for (int32_t i = 0; i < points->count; i++) {
        boxes[i] = (box){points->items[i], points->items[i]};
    }
    return box_tree_build(r->scope, boxes, points->count);
}

segment_graph snap_round(scope *s, const segment_list *segments) {
    int64_t count = segments->count;
    rounder r = {.scope = scope_open(s),
                 .segments = segments,
                 .tests_left = SPARE_TESTS + TESTS_EACH * count,
                 .most_pieces = SPARE_PIECES + PIECES_EACH * count,
                 .graph = segment_graph_of(s, segments)};
    r.boxes = NEW(r.scope, box, count);
    for (int32_t i = 0; i < count; i++) {
        r.boxes[i] = box_around(segments->items[i].from, segments->items[i].to);
    }
    r.tree = box_tree_build(r.scope, r.boxes, segments->count);
    for_each_segment(&r, &r.tree, mark_crossings);
    box_tree squares = index_hot_squares(&r);
    for_each_segment(&r, &squares, lead_through_hot_squares);
    scope_close(r.scope);
    return r.graph;
}
