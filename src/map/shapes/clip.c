#include "map/shapes/clip.h"

static bool sticks_out(vec_list points) {
    for (int32_t i = 0; i < points.count; i++) {
        if (greater(fabs(points.items[i].x), fabs(points.items[i].y)) > CLIP_LIMIT) {
            return true;
        }
    }
    return false;
}

/* Keeps what is left of the square's right side, and turns it a quarter for the next side. */
static vec_list clip_and_turn(scope *s, vec_list points, bool closed) {
    vec_list kept = {0};
    for (int32_t i = 0; i < points.count; i++) {
        vec a = points.items[i], b = points.items[(i + 1) % points.count];
        if (a.x <= CLIP_LIMIT) {
            PUSH(s, kept, vec_left(a));
        }
        if ((closed || i + 1 < points.count) && (a.x <= CLIP_LIMIT) != (b.x <= CLIP_LIMIT)) {
            /* Measured from the inner end, so that a retraced edge is cut at the same point. */
            vec in = a.x < b.x ? a : b, out = a.x < b.x ? b : a;
            double y = vec_between(in, out, (CLIP_LIMIT - in.x) / (out.x - in.x)).y;
            PUSH(s, kept, vec_left((vec){CLIP_LIMIT, y}));
        }
    }
    return kept;
}

point_list clip_to_lattice(scope *s, vec_list points, bool closed) {
    for (int sides = sticks_out(points) ? 4 : 0; sides > 0; sides--) {
        points = clip_and_turn(s, points, closed);
    }
    point_list rounded = {0};
    for (int32_t i = 0; i < points.count; i++) {
        point p = point_nearest(points.items[i]);
        if (rounded.count == 0 || !point_equal(p, LAST(rounded))) {
            PUSH(s, rounded, p);
        }
    }
    if (closed && rounded.count > 1 && point_equal(rounded.items[0], LAST(rounded))) {
        rounded.count--;
    }
    return rounded;
}
