#include "map/shapes/mask.h"

#include "map/grids/grid.h"
#include "map/shapes/clip.h"

/* A shape cannot grow, so two members that a grid does not need hold the arguments. */
tether_shape tether_shape_of_grid(const tether_map *map, bool is_reused) {
    return (tether_shape){TETHER_SHAPE_GRID, .points = {(const void *)map, 0}, .radius = is_reused};
}

const tether_map *mask_grid(const tether_shape *shape) {
    return (const void *)shape->points.points;
}

bool mask_is_reused(const tether_shape *shape) {
    return shape->kind == TETHER_SHAPE_GRID && shape->radius != 0;
}

static void draw_to(scope *s, point *pen, vec to, segment_list *loops) {
    point next = point_within(to, CLIP_LIMIT);
    if (!point_equal(*pen, next)) {
        PUSH(s, *loops, (segment){*pen, next, 1});
    }
    *pen = next;
}

/* The walls come in no order, so each is clipped by itself: every point of it moves to the nearest
 * one of the square, which keeps the winding numbers inside. It bends where it crosses the line of
 * one of the square's sides. */
static void add_clipped(scope *s, vec from, vec to, segment_list *loops) {
    point pen = point_within(from, CLIP_LIMIT);
    const double starts[] = {from.x, -from.x, from.y, -from.y}, ends[] = {to.x, -to.x, to.y, -to.y};
    for (double done = 0; done < 1;) {
        double next = 1;
        for (int side = 0; side < 4; side++) {
            if ((starts[side] > CLIP_LIMIT) != (ends[side] > CLIP_LIMIT)) {
                double share = (CLIP_LIMIT - starts[side]) / (ends[side] - starts[side]);
                next = share > done ? lesser(next, share) : next;
            }
        }
        draw_to(s, &pen, next < 1 ? vec_between(from, to, next) : to, loops);
        done = next;
    }
}

bool mask_add(scope *s, const frame *f, const tether_map *mask, size_t most_corners,
              segment_list *loops) {
    scope *scratch = scope_open(s);
    segment_list outline = grid_occupied_outline(scratch, mask, most_corners);
    bool fits = (size_t)outline.count <= most_corners;
    for (int32_t i = 0; fits && i < outline.count; i++) {
        segment e = outline.items[i];
        add_clipped(s, frame_project(f, frame_to_world(&mask->frame, vec_of(e.to))),
                    frame_project(f, frame_to_world(&mask->frame, vec_of(e.from))), loops);
    }
    scope_close(scratch);
    return fits;
}
