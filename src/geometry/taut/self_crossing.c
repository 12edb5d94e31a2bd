#include "geometry/taut/self_crossing.h"

#include "geometry/taut/visibility.h"

#include <stdlib.h>

/* A second or two of comparisons. */
enum { MAX_WORK = 1000000000 };

static int32_t tangent_at(const mesh *m, const bend *b) {
    return tangent_for(m, b->corner, point_minus(b->at, b[-1].at));
}

/* Bends i < j are at one corner. Looks only at runs that begin there, so each is followed once. */
static bool run_swaps_sides(const mesh *m, const bend *b, int32_t i, int32_t j, int64_t *work) {
    int32_t step = tangent_at(m, &b[i]) == tangent_at(m, &b[j]) ? 1 : -1;
    int before = sign_of(orient(b[i - 1].at, b[i].at, b[j - step].at));
    for (; before != 0 && b[i + 1].corner != NONE && b[i + 1].corner == b[j + step].corner;
         ++*work) {
        i++;
        j += step;
    }
    return before * sign_of(orient(b[i].at, b[i + 1].at, b[j + step].at)) < 0;
}

/* Bends with the same neighbours are alike, as on each turn around a post. */
typedef struct sweep_item {
    int32_t index;
    int32_t key[4]; /* the segment's least x first */
} sweep_item;

static int by_key(const void *first, const void *second) {
    const int32_t *a = ((const sweep_item *)first)->key, *b = ((const sweep_item *)second)->key;
    int i = 0;
    while (i < 3 && a[i] == b[i]) {
        i++;
    }
    return (a[i] > b[i]) - (a[i] < b[i]);
}

typedef struct sweeper {
    const mesh *mesh;
    const bend *bends;
    sweep_item *items;
    index_list groups; /* where each run of alike items begins, and then their count */
    int64_t work;
} sweeper;

static bool groups_conflict(sweeper *s, const int32_t *first, const int32_t *second) {
    const bend *b = s->bends;
    int32_t i = s->items[*first].index, j = s->items[*second].index;
    if (b[i].corner == NONE || b[i].corner != b[j].corner) {
        return segments_cross(b[i].at, b[i + 1].at, b[j].at, b[j + 1].at);
    }
    for (int32_t x = first[0]; x < first[1] && s->work < MAX_WORK; x++) {
        for (int32_t y = second[0]; y < second[1] && s->work++ < MAX_WORK; y++) {
            i = s->items[x].index;
            j = s->items[y].index;
            if (run_swaps_sides(s->mesh, b, i < j ? i : j, i < j ? j : i, &s->work)) {
                return true;
            }
        }
    }
    return false;
}

static void sort_into_groups(scope *memory, sweeper *s, int32_t count) {
    s->items = NEW(memory, sweep_item, count);
    for (int32_t i = 0; i < count; i++) {
        const bend *b = &s->bends[i];
        s->items[i] = (sweep_item){i,
                                   {b->at.x < b[1].at.x ? b->at.x : b[1].at.x, b->corner,
                                    b[1].corner, i ? b[-1].corner : NONE}};
    }
    qsort(s->items, (size_t)count, sizeof *s->items, by_key);
    for (int32_t i = 0; i <= count; i++) {
        if (i == 0 || i == count || by_key(&s->items[i - 1], &s->items[i]) != 0) {
            PUSH(memory, s->groups, i);
        }
    }
}

bool line_crosses_itself(budget *allowance, const mesh *m, const bend_list *line) {
    if (line->count < 4) {
        return false;
    }
    scope *memory = scope_open(allowance->scope);
    sweeper s = {.mesh = m, .bends = line->items};
    sort_into_groups(memory, &s, line->count - 1);
    const int32_t *groups = s.groups.items;
    bool crosses = false;
    for (int32_t first = 0; first + 1 < s.groups.count && !crosses; first++) {
        const bend *b = &s.bends[s.items[groups[first]].index];
        double right = greater(b[0].at.x, b[1].at.x);
        for (int32_t k = first + 1;
             k + 1 < s.groups.count && s.items[groups[k]].key[0] <= right && !crosses;
             k++, s.work++) {
            crosses = groups_conflict(&s, &groups[first], &groups[k]);
        }
        if (s.work >= MAX_WORK) {
            scope_fail(memory, TETHER_TOO_LARGE, "",
                       "A cable bends %d times, which is past the limit for finding its crossings. "
                       "Unwind it.",
                       line->count);
        }
        budget_tick(allowance); /* for a cancellation */
    }
    scope_close(memory);
    return crosses;
}
