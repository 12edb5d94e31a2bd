#include "support/brute_world.h"

#include "geometry/lattice.h"

#include <math.h>
#include <stdlib.h>

static const double HAIR = 2e-6, ARC_STEP = M_PI / 14;

static double heading(tether_point a, tether_point b) {
    return atan2(b.y - a.y, b.x - a.x);
}

static vertex_list grow_ring(scope *s, const scene_obstacle *o, double radius) {
    vertex_list ring = {0};
    for (int i = 0; i < o->count; i++) {
        tether_point p = o->corners[i];
        double in = heading(o->corners[(i + o->count - 1) % o->count], p) - M_PI / 2;
        double turn =
            remainder(heading(p, o->corners[(i + 1) % o->count]) - M_PI / 2 - in, 2 * M_PI);
        int steps = radius > 0 ? (int)ceil(turn / ARC_STEP) : 0;
        for (int k = 0; k <= steps; k++) {
            double angle = in + (steps ? turn * k / steps : turn / 2);
            double distance = steps ? radius : HAIR / cos(turn / 2);
            PUSH(s, ring, (tether_point){p.x + distance * cos(angle), p.y + distance * sin(angle)});
        }
    }
    return ring;
}

/* Clips the segment to each side in turn; what is left is inside by a tenth of a hair. */
static bool ring_blocks(const vertex_list *ring, tether_point a, tether_point b) {
    double from = 0, to = 1;
    for (int i = 0; i < ring->count && from < to; i++) {
        tether_point p = ring->items[i], q = ring->items[(i + 1) % ring->count];
        double dx = q.x - p.x, dy = q.y - p.y, margin = HAIR / 10 * sqrt(dx * dx + dy * dy);
        double depth_a = dx * (a.y - p.y) - dy * (a.x - p.x) - margin;
        double depth_b = dx * (b.y - p.y) - dy * (b.x - p.x) - margin;
        if (depth_a <= 0 && depth_b <= 0) {
            return false;
        }
        from = depth_a <= 0 ? greater(from, depth_a / (depth_a - depth_b)) : from;
        to = depth_b <= 0 ? lesser(to, depth_a / (depth_a - depth_b)) : to;
    }
    return from < to;
}

bool world_sees(const world *w, tether_point a, tether_point b) {
    bool is_clear = lesser(lesser(a.x, a.y), lesser(b.x, b.y)) >= w->low &&
                    greater(greater(a.x, a.y), greater(b.x, b.y)) <= w->high;
    for (int i = 0; i < w->ring_count && is_clear; i++) {
        is_clear = !ring_blocks(&w->rings[i], a, b);
    }
    return is_clear;
}

world world_grow(scope *s, const scene *source, double radius) {
    world w = {
        radius, source->size - radius, NEW(s, vertex_list, source->count), source->count, {0}};
    for (int i = 0; i < source->count; i++) {
        w.rings[i] = grow_ring(s, &source->obstacles[i], radius);
    }
    for (const vertex_list *ring = w.rings; ring < w.rings + w.ring_count; ring++) {
        for (int k = 0; k < ring->count; k++) {
            if (world_sees(&w, ring->items[k], ring->items[k])) {
                PUSH(s, w.corners, ring->items[k]);
            }
        }
    }
    return w;
}

tether_point nudged(tether_point p, int nudge) {
    double distance = nudge ? 20 * HAIR : 0;
    return (tether_point){p.x + distance * cos(0.2 * nudge), p.y + distance * sin(0.2 * nudge)};
}

static int by_x(const void *a, const void *b) {
    double first = ((const tether_point *)a)->x, second = ((const tether_point *)b)->x;
    return (first > second) - (first < second);
}

lexicon lexicon_open(scope *s, const scene *source) {
    lexicon l = {.scope = s, .rays = {NEW(s, tether_point, source->count), 0, source->count}};
    for (int i = 0; i < source->count; i++) {
        const tether_point *c = source->obstacles[i].corners;
        double u = 0.3123 + 0.00171 * i, v = 0.2917;
        PUSH(s, l.rays,
             (tether_point){c[0].x + u * (c[1].x - c[0].x) + v * (c[2].x - c[0].x) + 1e-3 * i,
                            c[0].y + u * (c[1].y - c[0].y) + v * (c[2].y - c[0].y)});
    }
    qsort(l.rays.items, (size_t)l.rays.count, sizeof *l.rays.items, by_x);
    PUSH(s, l.words, (word_end){0, 0});
    return l;
}

static int append(lexicon *l, int word, int letter) {
    if (l->words.items[word].letter == -letter) {
        return l->words.items[word].before;
    }
    uint64_t key = (uint64_t)word << 32 | (uint32_t)letter;
    const double *known = table_get(&l->longer, key);
    if (known) {
        return (int)*known;
    }
    table_put(l->scope, &l->longer, key, l->words.count);
    PUSH(l->scope, l->words, (word_end){word, letter});
    return l->words.count - 1;
}

int lexicon_follow(lexicon *l, int word, tether_point from, tether_point to) {
    bool rightwards = from.x < to.x;
    for (int k = 0; k < l->rays.count; k++) {
        int ray = rightwards ? k : l->rays.count - 1 - k;
        tether_point base = l->rays.items[ray];
        if ((from.x < base.x) != (to.x < base.x) &&
            from.y + (to.y - from.y) * (base.x - from.x) / (to.x - from.x) > base.y) {
            word = append(l, word, rightwards ? ray + 1 : -ray - 1);
        }
    }
    return word;
}
