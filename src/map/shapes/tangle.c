#include "map/shapes/tangle.h"

#include "geometry/overlay/crowd.h"
#include "map/shapes/clip.h"
#include "map/thin_wall.h"

#include <stdlib.h>

/* Each hole's winding number takes a pass over the ring. */
enum { MOST_TESTS = 200000000 };

typedef struct loop {
    const segment *segments;
    int32_t count;
} loop;

/* Empty unless it is a tangle. */
static loop_groups trace_ring(scope *s, point_list ring) {
    point_list line = {0};
    for (int32_t i = 0; i <= ring.count; i++) {
        PUSH(s, line, ring.items[i % ring.count]);
    }
    loop_groups wall = {0};
    thin_wall_add(s, line.items, line.count, &wall.segments);
    PUSH(s, wall.ends, wall.segments.count);
    return crowd_outline(s, &wall);
}

static loop loop_at(const loop_groups *loops, int32_t index) {
    int32_t first = index > 0 ? loops->ends.items[index - 1] : 0;
    return (loop){loops->segments.items + first, loops->ends.items[index] - first};
}

/* The hole's corners are half a wall away from the ring. */
static bool winds_around(point_list ring, loop hole) {
    point p = hole.segments[0].from, a = LAST(ring);
    int32_t winding = 0;
    for (int32_t i = 0; i < ring.count; a = ring.items[i++]) {
        point b = ring.items[i];
        if ((a.y > p.y) != (b.y > p.y) && (orient(a, b, p) > 0) == (b.y > a.y)) {
            winding += b.y > a.y ? 1 : -1;
        }
    }
    return winding != 0;
}

/* Nobody drew the runs that clipping added, so they shut nothing in. */
static bool reaches_clip(loop hole) {
    for (int32_t i = 0; i < hole.count; i++) {
        point p = hole.segments[i].from;
        if (greater(abs(p.x), abs(p.y)) >= CLIP_LIMIT - THIN_WALL_HALF_WIDTH) {
            return true;
        }
    }
    return false;
}

static void add_loop(scope *s, loop added, bool reversed, segment_list *loops) {
    for (int32_t i = 0; i < added.count; i++) {
        segment e = added.segments[i];
        PUSH(s, *loops, reversed ? (segment){e.to, e.from, 1} : e);
    }
}

bool tangle_add_obstacle(scope *s, point_list ring, segment_list *loops) {
    scope *scratch = scope_open(s);
    loop_groups traced = trace_ring(scratch, ring);
    for (int32_t i = 0; i < traced.ends.count; i++) {
        loop each = loop_at(&traced, i);
        if (loop_runs_clockwise(each.segments, each.count) ||
            (reaches_clip(each) && !winds_around(ring, each))) {
            add_loop(s, each, false, loops);
        }
    }
    scope_close(scratch);
    return traced.ends.count > 0;
}

bool tangle_add_boundary(scope *s, point_list ring, segment_list *loops, segment_list *outline) {
    scope *scratch = scope_open(s);
    loop_groups traced = trace_ring(scratch, ring);
    int32_t before = loops->count;
    bool is_affordable = (int64_t)traced.ends.count * ring.count <= MOST_TESTS;
    for (int32_t i = 0; i < traced.ends.count && is_affordable; i++) {
        loop each = loop_at(&traced, i);
        if (!loop_runs_clockwise(each.segments, each.count) && winds_around(ring, each)) {
            add_loop(s, each, false, loops);
        }
    }
    bool has_floor = loops->count > before;
    for (int32_t i = 0; i < traced.ends.count && has_floor; i++) {
        loop each = loop_at(&traced, i);
        if (loop_runs_clockwise(each.segments, each.count)) {
            add_loop(s, each, true, outline);
        }
    }
    scope_close(scratch);
    return has_floor;
}
