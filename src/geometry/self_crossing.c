#include "geometry/self_crossing.h"

#include "base/sort.h"
#include "geometry/sight.h"

static int32_t tangent_at(const mesh *m, const bend *b) {
    return tangent_for(m, b->corner, spot_minus(b->at, b[-1].at));
}

/* Bends i < j are at one corner. Looks only at runs that begin there, so each is followed once. */
static bool run_swaps_sides(const mesh *m, const bend_list *line, int32_t i, int32_t j) {
    const bend *b = line->items;
    int32_t step = tangent_at(m, &b[i]) == tangent_at(m, &b[j]) ? 1 : -1;
    int before = sign_of(orient(b[i - 1].at, b[i].at, b[j - step].at));
    if (before == 0) {
        return false;
    }
    while (b[i + 1].corner != NONE && b[i + 1].corner == b[j + step].corner) {
        i++;
        j += step;
    }
    return before * sign_of(orient(b[i].at, b[i + 1].at, b[j + step].at)) < 0;
}

static bool segments_conflict(const mesh *m, const bend_list *line, int32_t i, int32_t j) {
    const bend *b = line->items;
    if (b[i].corner != NONE && b[i].corner == b[j].corner) {
        return run_swaps_sides(m, line, i < j ? i : j, i < j ? j : i);
    }
    return segments_cross(b[i].at, b[i + 1].at, b[j].at, b[j + 1].at);
}

bool line_crosses_itself(scope *s, const mesh *m, const bend_list *line) {
    int32_t count = line->count - 1;
    if (count < 3) {
        return false;
    }
    const bend *b = line->items;
    heap_entry *by_x = NEW(s, heap_entry, count);
    for (int32_t i = 0; i < count; i++) {
        by_x[i] = (heap_entry){lesser(b[i].at.x, b[i + 1].at.x), i};
    }
    sort_entries(by_x, count);
    bool crosses = false;
    for (int32_t first = 0; first < count && !crosses; first++) {
        int32_t i = by_x[first].item;
        double right = greater(b[i].at.x, b[i + 1].at.x);
        for (int32_t k = first + 1; k < count && by_x[k].key <= right && !crosses; k++) {
            crosses = segments_conflict(m, line, i, by_x[k].item);
        }
    }
    scope_free(s, by_x);
    return crosses;
}
