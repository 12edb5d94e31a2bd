#include "plan/drive/straighten.h"

#include "map/growing/offset.h"
#include "plan/drive/room.h"
#include "plan/drive/tuning.h"

typedef struct straightener {
    const mesh *mesh;
    const point *points;
    int32_t count;
    const double *clearances; /* of the segment that leaves each point, up to the preferred */
    double radius, preferred;
} straightener;

/* With a deviation under the clearance, no obstacle fits between the stretch and its chord. */
static bool chord_will_do(const straightener *s, int32_t first, int32_t last) {
    vec from = vec_of(s->points[first]), to = vec_of(s->points[last]);
    double narrowest = s->clearances[first], deviation = 0;
    for (int32_t i = first + 1; i < last; i++) {
        narrowest = lesser(narrowest, s->clearances[i]);
        deviation = greater(deviation, distance_to_segment(vec_of(s->points[i]), from, to));
    }
    double least = greater(CLEARANCE_KEPT * narrowest, s->radius + OFFSET_MARGIN);
    return greater(s->clearances[first], s->clearances[last - 1]) <= CHORD_ENDS * narrowest &&
           deviation < CHORD_DEVIATION * narrowest &&
           closest_approach(s->mesh, from, to, least).distance >= least;
}

static int32_t furthest_chord_end(const straightener *s, int32_t first) {
    int32_t last = first;
    for (double length = 0, narrowest = INFINITY; last + 1 < s->count; last++) {
        length += point_distance(s->points[last], s->points[last + 1]);
        narrowest = lesser(narrowest, s->clearances[last]);
        if (length > CHORD_LENGTH * narrowest || s->clearances[last] >= s->preferred) {
            break;
        }
    }
    while (last > first + 1 && !chord_will_do(s, first, last)) {
        last--;
    }
    return last > first ? last : first + 1;
}

void straighten_path(scope *s, const mesh *m, point_list *path, double radius, double preferred) {
    point *points = path->items;
    double *clearances = NEW(s, double, path->count);
    for (int32_t i = 0; i + 1 < path->count; i++) {
        clearances[i] = line_clearance(m, points + i, 2, preferred);
    }
    straightener state = {m, points, path->count, clearances, radius, preferred};
    path->count = 1;
    for (int32_t i = 0; i + 1 < state.count;) {
        i = furthest_chord_end(&state, i);
        points[path->count++] = points[i];
    }
}
