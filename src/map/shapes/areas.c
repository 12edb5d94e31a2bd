#include "map/shapes/areas.h"

#include "base/sort.h"
#include "map/shapes/clip.h"
#include "map/shapes/ring.h"
#include "map/thin_wall.h"

enum { MAX_REPAIR_WARNINGS = 10 };
/* Of corners against edges, in the search for gaps. */
enum { SPARE_TESTS = 10000000, TESTS_EACH = 500 };

/* Moves *first past the ring, and past the point of NaNs that ends it. */
static point_list take_ring(scope *s, const frame *f, tether_line all, size_t *first) {
    vec_list points = {0};
    for (; *first < all.count && !isnan(all.points[*first].x); ++*first) {
        PUSH(s, points, frame_project(f, all.points[*first]));
    }
    ++*first;
    return clip_to_lattice(s, points, true);
}

/* Returns whether a ring had to be repaired. */
static bool add_area(scope *s, const frame *f, tether_line rings, segment_list *borders,
                     segment_list *outlines) {
    scope *scratch = scope_open(s);
    segment_list loops = {0}, outline = {0};
    size_t next = 0;
    point_list boundary = take_ring(scratch, f, rings, &next);
    bool is_repaired = boundary.count < 3 || ring_add_boundary(scratch, boundary, &loops, &outline);
    while (next < rings.count) {
        is_repaired |= ring_add_obstacle(scratch, take_ring(scratch, f, rings, &next), &loops);
    }
    if (outline.count > 0) {
        overlay_region inside = thin_wall_keeping_region(scratch, &loops, 1);
        segment_list border = overlay_border(scratch, inside.overlay, inside.inside);
        APPEND(s, *borders, border);
        APPEND(s, *outlines, outline);
    }
    scope_close(scratch);
    return is_repaired;
}

typedef struct gap_search {
    scope *scope;
    const segment *edges;
    const int32_t *owners; /* the area of each edge */
    double gap;
    int32_t current;
    int64_t tests_left;
    heap found; /* edges that begin just outside the current one, by how far along it */
} gap_search;

static void test_corner(void *context, int32_t other) {
    gap_search *search = context;
    segment e = search->edges[search->current];
    point vertex = search->edges[other].from, along = point_minus(e.to, e.from);
    int64_t ahead = point_dot(along, point_minus(vertex, e.from));
    search->tests_left--;
    if (search->owners[other] != search->owners[search->current] &&
        orient(e.from, e.to, vertex) < 0 && ahead >= 0 && ahead <= point_dot(along, along) &&
        distance_to_segment(vec_of(vertex), vec_of(e.from), vec_of(e.to)) <= search->gap) {
        PUSH(search->scope, search->found, (heap_entry){(double)ahead, other});
    }
}

static void fill_to_corners(scope *s, gap_search *search, segment_list *fillers) {
    segment e = search->edges[search->current];
    sort_entries(search->found.items, search->found.count);
    point at = e.from;
    for (int32_t i = 0; i < search->found.count; i++) {
        point vertex = search->edges[search->found.items[i].item].from;
        if (!point_equal(at, vertex)) {
            PUSH(s, *fillers, (segment){at, vertex, 1});
        }
        at = vertex;
    }
    PUSH(s, *fillers, (segment){at, e.to, 1});
    PUSH(s, *fillers, (segment){e.to, e.from, 1});
}

/* A corner that was drawn on another area's edge lies beside it once it is rounded, and the crack
 * would be a wall. These loops fill the slivers between each edge and such corners. */
static segment_list fill_gaps(scope *s, segment_list borders, const int32_t *owners, double gap) {
    box *corners = NEW(s, box, borders.count);
    for (int32_t i = 0; i < borders.count; i++) {
        corners[i] = (box){borders.items[i].from, borders.items[i].from};
    }
    box_tree tree = box_tree_build(s, corners, borders.count);
    gap_search search = {s, borders.items, owners, gap,
                         .tests_left = SPARE_TESTS + TESTS_EACH * (int64_t)borders.count};
    segment_list fillers = {0};
    for (; search.current < borders.count; search.current++) {
        segment e = borders.items[search.current];
        search.found.count = 0;
        box_tree_visit(&tree, &(probe){vec_of(e.from), vec_of(e.to), gap}, test_corner, &search);
        if (search.found.count > 0) {
            fill_to_corners(s, &search, &fillers);
        }
        if (search.tests_left < 0 || fillers.count / 8 > borders.count) {
            scope_fail(s, TETHER_TOO_LARGE, "",
                       "Too many corners of the floor's areas lie on each other's edges. Dissolve "
                       "the areas into one, or simplify them.");
        }
    }
    return fillers;
}

static segment_list unite(scope *s, segment_list loops) {
    scope *scratch = scope_open(s);
    const delaunay *d = overlay_build_crossing(scratch, &loops);
    segment_list border = overlay_border(s, d, overlay_wound_region(scratch, d));
    scope_close(scratch);
    return border;
}

segment_list areas_unite(scope *s, tether_map *map, area_list areas) {
    segment_list borders = {0}, outlines = {0};
    index_list owners = {0};
    int repairs = 0;
    for (size_t i = 0; i < areas.count; i++) {
        if (add_area(s, &map->frame, areas.shapes[i].points, &borders, &outlines) &&
            ++repairs <= MAX_REPAIR_WARNINGS) {
            map_warn(map, "repaired_polygon",
                     scope_format(s,
                                  "areas/%zu has a ring that touches or crosses itself. What it "
                                  "winds around zero times is solid, and all its lines are walls.",
                                  i));
        }
        while (owners.count < borders.count) {
            PUSH(s, owners, (int32_t)i);
        }
    }
    if (outlines.count == 0) {
        scope_fail(s, TETHER_INVALID_MAP, "",
                   "The floor's polygons enclose no area. List the points around each in order.");
    }
    if (areas.count > 1 && borders.count > 0) {
        /* Rounding to the lattice opens cracks too. */
        double gap = areas.gap * map->frame.scale + 2;
        segment_list fillings = fill_gaps(s, borders, owners.items, gap);
        APPEND(s, borders, fillings);
        borders = unite(s, borders);
    }
    outlines = areas.count > 1 ? unite(s, outlines) : outlines;
    APPEND(map->memory, map->boundary, outlines);
    return borders;
}
