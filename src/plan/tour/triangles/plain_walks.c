#include "plan/tour/triangles/plain_walks.h"

static double *distance_to(const plain_walks *w, int32_t vertex, int32_t stop) {
    return w->distances + (size_t)vertex * (size_t)w->stop_count + stop;
}

/* A round trip through the stop and a vertex goes from the root to each, and between them. */
static void measure_from(plain_walks *w, chord_graph *g, budget *b, int32_t stop, double longest) {
    int32_t root = w->stop_count - 1;
    heap open = {0};
    *distance_to(w, w->stops[stop], stop) = 0;
    heap_push(g->scope, &open, 0, w->stops[stop]);
    while (open.count > 0 && !budget_tick(b)) {
        heap_entry top = heap_pop(&open);
        if (top.key > *distance_to(w, top.item, stop)) {
            continue;
        }
        const index_list *links = &chords_around(g, top.item)->links;
        for (const int32_t *link = links->items; link != links->items + links->count; link++) {
            int32_t to = chord_to(g, *link);
            double distance = top.key + g->chords.items[*link].length;
            if (distance < *distance_to(w, to, stop) &&
                distance + (stop == root ? distance : *distance_to(w, to, root)) <= longest) {
                *distance_to(w, to, stop) = distance;
                heap_push(g->scope, &open, distance, to);
            }
        }
    }
    scope_free(g->scope, open.items);
}

static double *paths_of(const plain_walks *w, uint32_t set, int32_t last) {
    return w->paths + ((size_t)set * (size_t)w->stop_count + (size_t)last) * (size_t)w->stop_count;
}

static void fill(double *values, size_t count, double value) {
    for (size_t i = 0; i < count; i++) {
        values[i] = value;
    }
}

/* Paths that end at a goal extend shorter ones. Those that end at the root are their reverses. */
static void find_paths(const plain_walks *w, uint32_t set) {
    int32_t count = w->stop_count, root = count - 1;
    fill(paths_of(w, set, 0), (size_t)count * (size_t)count, INFINITY);
    paths_of(w, set, root)[root] = set == 0 ? 0 : INFINITY;
    for (uint32_t ends = set; ends != 0; ends &= ends - 1) {
        int32_t last = __builtin_ctz(ends);
        uint32_t before = set ^ 1U << last;
        double *restrict lengths = paths_of(w, set, last);
        for (uint32_t rest = before | 1U << root; rest != 0; rest &= rest - 1) {
            int32_t previous = __builtin_ctz(rest);
            const double *restrict shorter = paths_of(w, before, previous);
            double step = *distance_to(w, w->stops[previous], last);
            for (int32_t first = 0; first < count; first++) {
                lengths[first] = lesser(lengths[first], shorter[first] + step);
            }
        }
        paths_of(w, set, root)[last] = lengths[root];
    }
}

plain_walks *plain_walks_open(chord_graph *g, budget *b, const int32_t *stops, int32_t count,
                              double longest) {
    size_t distances = (size_t)g->vertex_count * (size_t)count;
    plain_walks *w = NEW(g->scope, plain_walks, 1);
    *w = (plain_walks){count, stops, NEW(g->scope, double, distances),
                       NEW(g->scope, double, (size_t)(count * count) << (count - 1))};
    fill(w->distances, distances, INFINITY);
    for (int32_t stop = count - 1; stop >= 0; stop--) {
        measure_from(w, g, b, stop, longest);
    }
    for (uint32_t set = 0; set < 1U << (count - 1) && !budget_tick(b); set++) {
        find_paths(w, set);
    }
    return b->expired ? NULL : w;
}

double plain_walk_through(const plain_walks *w, int32_t from, uint32_t set, int32_t to) {
    const double *out = plain_distances(w, from), *back = plain_distances(w, to);
    double through[MAX_STOPS], least = INFINITY;
    fill(through, MAX_STOPS, INFINITY);
    for (uint32_t rest = set | 1U << (w->stop_count - 1); rest != 0; rest &= rest - 1) {
        int32_t last = __builtin_ctz(rest);
        const double *lengths = paths_of(w, set, last);
        for (int32_t first = 0; first < w->stop_count; first++) {
            through[first] = lesser(through[first], lengths[first] + back[last]);
        }
    }
    for (int32_t first = 0; first < w->stop_count; first++) {
        least = lesser(least, out[first] + through[first]);
    }
    return least;
}

double *plain_attachment_costs(scope *s, const plain_walks *w) {
    uint32_t sets = 1U << (w->stop_count - 1);
    double *costs = NEW(s, double, sets);
    costs[0] = 0;
    for (uint32_t set = 1; set < sets; set++) {
        costs[set] = INFINITY;
        for (uint32_t rest = set; rest != 0; rest &= rest - 1) {
            int32_t first = __builtin_ctz(rest);
            double nearest = plain_distance_to_others(w, w->stops[first], set).key;
            costs[set] = lesser(costs[set], costs[set ^ 1U << first] + 2 * nearest);
        }
    }
    return costs;
}

heap_entry plain_distance_to_others(const plain_walks *w, int32_t vertex, uint32_t set) {
    heap_entry nearest = {INFINITY, w->stop_count - 1};
    for (int32_t stop = 0; stop < w->stop_count; stop++) {
        double distance = *distance_to(w, vertex, stop);
        if (!(set >> stop & 1) && distance < nearest.key) {
            nearest = (heap_entry){distance, stop};
        }
    }
    return nearest;
}
