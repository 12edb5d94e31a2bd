#include "plan/swaths/directions.h"

#include <stdlib.h>

/* By angle modulo a half turn. The sums of doubled angles give each peak's mean. */
typedef struct histogram {
    double weights[DIRECTION_BINS];
    vec sums[DIRECTION_BINS];
} histogram;

/* As a complex number, which doubles its angle. */
static vec squared(vec v) {
    return (vec){v.x * v.x - v.y * v.y, 2 * v.x * v.y};
}

/* The direction of an edge that makes up most of a side. Without one, as on a scanned wall, it is
 * the principal axis of all its edges. */
static double side_angle(point_list ring, int32_t first, int32_t last) {
    vec origin = vec_of(ring.items[first]), sum = {0, 0}, squares = {0, 0};
    double whole = point_distance(ring.items[first], ring.items[last % ring.count]), total = 0;
    for (int32_t i = first; i < last; i++) {
        vec a = vec_of(ring.items[i]), b = vec_of(ring.items[(i + 1) % ring.count]);
        vec edge = vec_minus(b, a), middle = vec_minus(vec_between(a, b, 0.5), origin);
        double length = vec_distance(a, b);
        if (length > whole / 2) {
            return atan2(edge.y, edge.x);
        }
        total += length;
        sum = vec_step(sum, middle, length);
        squares = vec_step(vec_step(squares, squared(middle), length), squared(edge), length / 12);
    }
    squares = vec_step(squares, squared(sum), -1 / greater(total, 1));
    return atan2(squares.y, squares.x) / 2;
}

static void add_side(histogram *h, point_list ring, int32_t first, int32_t last) {
    double angle = side_angle(ring, first, last);
    double weight = pow(point_distance(ring.items[first], ring.items[last % ring.count]), 1.5);
    int bin = (int)lrint((angle / M_PI + 1) * DIRECTION_BINS) % DIRECTION_BINS;
    h->weights[bin] += weight;
    h->sums[bin] = vec_step(h->sums[bin], (vec){cos(2 * angle), sin(2 * angle)}, weight);
}

/* Douglas and Peucker's simplification (1973), which sees through the steps of a scanned wall. */
static void add_ring(scope *s, histogram *h, point_list ring, double error) {
    index_list ends = {0};
    PUSH(s, ends, ring.count);
    for (int32_t first = 0; ends.count > 0;) {
        point a = ring.items[first], b = ring.items[LAST(ends) % ring.count];
        heap_entry farthest = {error, NONE};
        for (int32_t i = first + 1; i < LAST(ends); i++) {
            double distance = distance_to_segment(vec_of(ring.items[i]), vec_of(a), vec_of(b));
            farthest = distance > farthest.key ? (heap_entry){distance, i} : farthest;
        }
        if (farthest.item != NONE) {
            PUSH(s, ends, farthest.item);
        } else {
            add_side(h, ring, first, LAST(ends));
            first = ends.items[--ends.count];
        }
    }
    scope_free(s, ends.items);
}

static int wrapped(int bin) {
    return (bin + DIRECTION_BINS) % DIRECTION_BINS;
}

/* Takes the highest peak out, and returns its weight. */
static double take_peak(histogram *h, double *angle) {
    heap_entry best = {0, 0};
    for (int bin = 0; bin < DIRECTION_BINS; bin++) {
        double weight = h->weights[bin] / 2;
        for (int i = -PEAK_HALF_WIDTH; i <= PEAK_HALF_WIDTH; i++) {
            weight += h->weights[wrapped(bin + i)];
        }
        best = weight > best.key ? (heap_entry){weight, bin} : best;
    }
    /* Where one bin stands out, the sides are drawn exactly, and the others would only blur it. */
    int width = h->weights[best.item] > best.key / 2 ? 0 : PEAK_HALF_WIDTH;
    vec sum = {0, 0};
    for (int i = -PEAKS_APART; i <= PEAKS_APART; i++) {
        sum = vec_step(sum, h->sums[wrapped(best.item + i)], abs(i) <= width);
        h->weights[wrapped(best.item + i)] = 0;
        h->sums[wrapped(best.item + i)] = (vec){0, 0};
    }
    *angle = atan2(sum.y, sum.x) / 2;
    return best.key;
}

static void add_direction(directions *d, double angle) {
    vec heading = {cos(angle), sin(angle)};
    for (int32_t i = 0; i < d->count; i++) {
        if (fabs(vec_cross(heading, d->headings[i])) <
            sin(M_PI * PEAK_HALF_WIDTH / DIRECTION_BINS)) {
            return;
        }
    }
    d->headings[d->count++] = heading;
}

/* The odd offset keeps the lines off the diagonals of a grid. */
static double choose_scan_angle(const directions *d) {
    heap_entry best = {INFINITY, 0};
    for (int bin = 0; bin < DIRECTION_BINS; bin++) {
        vec along = {cos(M_PI * bin / DIRECTION_BINS), sin(M_PI * bin / DIRECTION_BINS)};
        double nearness = 0;
        for (int32_t i = 0; i < d->count; i++) {
            nearness += 1 / (pow(vec_cross(along, d->headings[i]), 2) + 1e-9) / (i + 1);
        }
        best = nearness < best.key ? (heap_entry){nearness, bin} : best;
    }
    return M_PI * best.item / DIRECTION_BINS + 0.0731;
}

directions directions_find(scope *s, const coverage_job *job) {
    directions found = {0};
    if (job->planner->request.angle) {
        found.headings[found.count++] = job->heading;
    } else {
        scope *scratch = scope_open(s);
        histogram *h = NEW_ZEROED(scratch, histogram, 1);
        ring_list rings = mesh_rings(scratch, job->swath_area);
        for (int32_t i = 0; i < rings.count; i++) {
            add_ring(scratch, h, rings.items[i], OUTLINE_ERROR * job->spacing);
        }
        double angle = 0, highest = take_peak(h, &angle), first = angle;
        do {
            add_direction(&found, angle);
        } while (found.count < MOST_DIRECTIONS - 1 && take_peak(h, &angle) > LEAST_PEAK * highest);
        add_direction(&found, first + M_PI / 2);
        scope_close(scratch);
    }
    found.scan_angle = choose_scan_angle(&found);
    return found;
}
