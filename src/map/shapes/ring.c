#include "map/shapes/ring.h"

#include "geometry/box_tree.h"
#include "map/shapes/clip.h"
#include "map/shapes/tangle.h"
#include "map/thin_wall.h"

/* A ring that needs more tests of pairs than this goes to the overlay, which has its own limit. */
enum { SPARE_TESTS = 100000000, TESTS_EACH = 2000 };

typedef struct contacts {
    point_list ring;
    int32_t current;
    int64_t tests_left;
    bool any;
    bool drawn; /* not only where clipping led the ring along the lattice's end */
} contacts;

static segment edge_of(point_list ring, int32_t i) {
    return (segment){ring.items[i], ring.items[i + 1 < ring.count ? i + 1 : 0], 1};
}

/* Every corner ends one edge, so testing ends finds each corner that lies on another edge. */
static void test_pair(void *context, int32_t other) {
    contacts *c = context;
    segment a = edge_of(c->ring, c->current), b = edge_of(c->ring, other);
    bool follows = other == (c->current + 1) % c->ring.count;
    c->tests_left--;
    if (other != c->current && ((!follows && lies_on_segment(a.to, b.from, b.to)) ||
                                segments_cross(a.from, a.to, b.from, b.to))) {
        c->any = true;
        c->drawn |= !runs_along_clip(a.to, a.to) && !runs_along_clip(b.from, b.to);
    }
}

static contacts find_contacts(scope *s, point_list ring) {
    contacts c = {ring, 0, SPARE_TESTS + TESTS_EACH * (int64_t)ring.count, ring.count < 3, false};
    segment *edges = NEW(s, segment, ring.count);
    for (int32_t i = 0; i < ring.count; i++) {
        edges[i] = edge_of(ring, i);
    }
    box_tree tree = box_tree_of_segments(s, edges, ring.count);
    for (; c.current < ring.count && !c.drawn && c.tests_left > 0; c.current++) {
        segment e = edges[c.current];
        box_tree_visit(&tree, &(probe){vec_of(e.from), vec_of(e.to), 0}, test_pair, &c);
    }
    c.any |= c.tests_left <= 0;
    return c;
}

static bool runs_clockwise(point_list ring) {
    __int128 area = 0;
    for (int32_t i = 0; i < ring.count; i++) {
        area += point_cross(ring.items[i], edge_of(ring, i).to);
    }
    return area < 0;
}

void ring_add_edges(scope *s, point_list ring, bool reversed, segment_list *loops) {
    for (int32_t i = 0; i < ring.count; i++) {
        segment e = edge_of(ring, reversed ? ring.count - 1 - i : i);
        PUSH(s, *loops, reversed ? (segment){e.to, e.from, 1} : e);
    }
}

/* The regions have one flag for each half-edge of the overlay. */
typedef struct filling {
    const delaunay *d;
    bool *wound;    /* the winding number is not zero */
    bool *enclosed; /* that, or shut in by the ring's lines */
} filling;

static bool *wound_either_way(scope *s, const delaunay *d) {
    bool *wound = overlay_wound_at_least(s, d, 1);
    const bool *not_clockwise = overlay_wound_at_least(s, d, 0);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        wound[edge] |= !not_clockwise[edge] && delaunay_next(d, edge) != NONE;
    }
    return wound;
}

/* Nobody drew the runs that clipping added, so they shut nothing in. */
static bool *enclosed_region(scope *s, const delaunay *d, const bool *wound) {
    int32_t face_count = 0;
    const int32_t *faces = overlay_faces(s, d, &face_count);
    bool *open = NEW_ZEROED(s, bool, face_count), *enclosed = NEW(s, bool, d->edges.count);
    open[faces[0]] = true;
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        if (d->edges.items[edge].fixed && !wound[edge] &&
            runs_along_clip(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1))) {
            open[faces[edge]] = true;
        }
    }
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        enclosed[edge] = faces[edge] != NONE && !open[faces[edge]];
    }
    return enclosed;
}

static filling fill(scope *s, point_list ring) {
    segment_list edges = {0};
    ring_add_edges(s, ring, false, &edges);
    const delaunay *d = overlay_build_crossing(s, &edges);
    bool *wound = wound_either_way(s, d);
    return (filling){d, wound, enclosed_region(s, d, wound)};
}

static void add_border(scope *s, const delaunay *d, const bool *region, bool solid,
                       segment_list *loops) {
    segment_list border = overlay_border(d->scope, d, region);
    for (int32_t i = 0; i < border.count; i++) {
        segment e = border.items[i];
        PUSH(s, *loops, solid ? (segment){e.to, e.from, 1} : e);
    }
}

static void add_repaired_obstacle(scope *s, filling f, segment_list *loops) {
    add_border(s, f.d, f.enclosed, true, loops);
    bool *open = NEW(f.d->scope, bool, f.d->edges.count);
    for (int32_t edge = 0; edge < f.d->edges.count; edge++) {
        open[edge] = !f.enclosed[edge] && delaunay_next(f.d, edge) != NONE;
    }
    thin_wall_add_bare_edges(s, f.d, open, loops);
}

bool ring_add_obstacle(scope *s, point_list ring, segment_list *loops) {
    if (ring.count < 3) {
        thin_wall_add(s, ring.items, ring.count, loops);
        return false;
    }
    scope *scratch = scope_open(s);
    contacts found = find_contacts(scratch, ring);
    if (!found.any) {
        ring_add_edges(s, ring, !runs_clockwise(ring), loops);
    } else if (!tangle_add_obstacle(s, ring, loops)) {
        add_repaired_obstacle(s, fill(scratch, ring), loops);
    }
    scope_close(scratch);
    return found.drawn;
}

bool ring_add_boundary(scope *s, point_list ring, segment_list *loops, segment_list *outline) {
    scope *scratch = scope_open(s);
    contacts found = find_contacts(scratch, ring);
    if (!found.any) {
        ring_add_edges(s, ring, runs_clockwise(ring), loops);
        ring_add_edges(s, ring, runs_clockwise(ring), outline);
    } else if (!tangle_add_boundary(s, ring, loops, outline)) {
        filling f = fill(scratch, ring);
        add_border(s, f.d, f.wound, false, loops);
        thin_wall_add_bare_edges(s, f.d, f.wound, loops);
        add_border(s, f.d, f.enclosed, false, outline);
    }
    scope_close(scratch);
    return found.drawn;
}
