#include "plan/prepare/protected.h"

#include "plan/margins.h"

typedef struct marker {
    const mesh *mesh;
    probe along;
    bool *is_protected;
} marker;

static void mark_if_near(void *context, int32_t index) {
    marker *m = context;
    vec at = vec_of(m->mesh->corners[index].at);
    m->is_protected[index] |= distance_to_segment(at, m->along.from, m->along.to) <= ROUNDING;
}

const bool *find_protected_corners(scope *s, const mesh *m, const segment_list *loops) {
    marker marks = {m, .is_protected = NEW_ZEROED(s, bool, m->corner_count + 1)};
    for (int32_t k = 0; k < loops->count; k++) {
        const segment *e = &loops->items[k];
        marks.along = (probe){vec_of(e->from), vec_of(e->to), ROUNDING};
        box_tree_visit(&m->walls, &marks.along, mark_if_near, &marks);
    }
    return marks.is_protected;
}
