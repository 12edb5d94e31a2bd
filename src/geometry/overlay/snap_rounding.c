#include "geometry/overlay/snap_rounding.h"

#include "base/sort.h"
#include "geometry/box_tree.h"

#include <stdlib.h>

/* Pairs of segments that may be compared, and pieces made, beyond a share for each segment. */
enum { SPARE_TESTS = 400000000, TESTS_EACH = 2000, SPARE_PIECES = 2000000, PIECES_EACH = 8 };

/* A hot square that a segment meets between its ends. */
typedef struct meeting {
    int32_t square;
    int32_t earlier; /* of the same segment */
} meeting;

typedef struct rounder {
    scope *scope;
    const segment_list *segments;
    box_tree tree;
    box_focus focus;
    int32_t current;
    int64_t tests_left, most_pieces;
    segment_graph graph; /* its points are the hot squares: first the ends, then the crossings */
    ARRAY(meeting) meetings; /* the first stands for none */
    int32_t *last_meetings;  /* for each segment */
    ARRAY(heap_entry) along; /* a segment's hot squares, by how far along it they are */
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

static inline bool passes_through(segment e, point centre) {
    return !point_equal(centre, e.from) && !point_equal(centre, e.to) && meets_square(e, centre);
}

static void add_meeting(rounder *r, int32_t square) {
    PUSH(r->scope, r->meetings, (meeting){square, r->last_meetings[r->current]});
    r->last_meetings[r->current] = r->meetings.count - 1;
}

static void try_segment(void *context, int32_t other) {
    rounder *r = context;
    segment a = r->segments->items[r->current], b = r->segments->items[other];
    r->tests_left--;
    if (passes_through(a, b.from)) {
        add_meeting(r, r->graph.segments.items[other].from);
    }
    if (passes_through(a, b.to)) {
        add_meeting(r, r->graph.segments.items[other].to);
    }
    if (other < r->current && segments_cross(a.from, a.to, b.from, b.to)) {
        int64_t part = llabs(orient(b.from, b.to, a.from)),
                whole = part + llabs(orient(b.from, b.to, a.to));
        point span = point_minus(a.to, a.from);
        segment_graph_point(&r->graph, (point){a.from.x + rounded_share(span.x, part, whole),
                                               a.from.y + rounded_share(span.y, part, whole)});
    }
}

static void try_crossing(void *context, int32_t square) {
    rounder *r = context;
    r->tests_left--;
    if (passes_through(r->segments->items[r->current], r->graph.points.items[square])) {
        add_meeting(r, square);
    }
}

/* Takes the segments leaf by leaf, with the focus on what the searched tree has around the leaf. */
static void visit_near_each_segment(rounder *r, const box_tree *searched,
                                    void (*visit)(void *, int32_t)) {
    r->focus.tree = searched;
    for (int32_t leaf = 0; leaf < r->tree.leaf_count; leaf++) {
        const int32_t *items = NULL;
        int32_t count = box_tree_leaf(&r->tree, leaf, &items);
        const segment *all = r->segments->items;
        box area = box_around(all[items[0]].from, all[items[0]].to);
        for (int32_t i = 1; i < count; i++) {
            area = box_union(area, box_around(all[items[i]].from, all[items[i]].to));
        }
        box_focus_on(&r->focus, vec_of(area.min), vec_of(area.max));
        for (int32_t i = 0; i < count && r->focus.count != 0; i++) {
            r->current = items[i];
            segment e = all[r->current];
            box_focus_visit(&r->focus, &(probe){vec_of(e.from), vec_of(e.to), 0}, visit, r);
            check_size(r, r->graph.points.count);
            check_size(r, r->meetings.count / 2); /* an end is found from both its segments */
        }
    }
}

static box_tree index_crossings(const rounder *r, int32_t first) {
    int32_t count = r->graph.points.count - first;
    box *boxes = NEW(r->scope, box, count);
    for (int32_t i = 0; i < count; i++) {
        boxes[i] = (box){r->graph.points.items[first + i], r->graph.points.items[first + i]};
    }
    box_tree tree = box_tree_build(r->scope, boxes, count);
    tree.first = first;
    return tree;
}

/* A segment's last piece stays in its place, and the others are appended. */
static void lead_through_hot_squares(rounder *r, int32_t index) {
    segment_graph *g = &r->graph;
    graph_segment rest = g->segments.items[index];
    point from = r->segments->items[index].from;
    r->along.count = 0;
    for (int32_t i = r->last_meetings[index]; i > 0; i = r->meetings.items[i].earlier) {
        int32_t square = r->meetings.items[i].square;
        point way = point_minus(g->points.items[square], from);
        PUSH(r->scope, r->along, (heap_entry){abs(way.x) + abs(way.y), square});
    }
    sort_entries(r->along.items, r->along.count);
    for (int32_t i = 0; i < r->along.count; i++) {
        int32_t square = r->along.items[i].item;
        if (square != rest.from) {
            PUSH(g->scope, g->segments, (graph_segment){rest.from, square, rest.weight});
            rest.from = square;
        }
    }
    g->segments.items[index] = rest;
    check_size(r, g->segments.count);
}

segment_graph snap_round(scope *s, const segment_list *segments) {
    int64_t count = segments->count;
    rounder r = {.scope = scope_open(s),
                 .segments = segments,
                 .tests_left = SPARE_TESTS + TESTS_EACH * count,
                 .most_pieces = SPARE_PIECES + PIECES_EACH * count,
                 .graph = segment_graph_of(s, segments)};
    PUSH(r.scope, r.meetings, (meeting){NONE, 0});
    r.last_meetings = NEW_ZEROED(r.scope, int32_t, count);
    r.tree = box_tree_of_segments(r.scope, segments->items, segments->count);
    int32_t ends = r.graph.points.count;
    visit_near_each_segment(&r, &r.tree, try_segment);
    if (r.graph.points.count > ends) {
        box_tree crossings = index_crossings(&r, ends);
        visit_near_each_segment(&r, &crossings, try_crossing);
    }
    for (int32_t i = 0; i < segments->count; i++) {
        if (r.last_meetings[i] > 0) {
            lead_through_hot_squares(&r, i);
        }
    }
    scope_close(r.scope);
    return r.graph;
}
