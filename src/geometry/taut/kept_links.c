#include "geometry/taut/kept_links.h"

#include "geometry/taut/visibility.h"

/* Among scattered posts one look can cross much of the map. All together may cross it once, and
 * this many triangles more, which take about 20 ms. */
enum { SPARE_WORK = 1 << 20 };

/* A link that ends at a tangent is the reverse of one that leaves it. False if it gives up. */
static bool look_from_changed_corners(scope *s, kept_links *k) {
    visibility eye = {.scope = scope_open(s), .mesh = k->mesh};
    int64_t work_left = SPARE_WORK + (int64_t)k->mesh->triangle_count;
    for (int32_t i = 0; i < 2 * k->changed.count && work_left >= 0; i++) {
        if (k->changed.items[i / 2] < k->mesh->convex_count) {
            visible_from_tangent(&eye, 2 * k->changed.items[i / 2] + i % 2);
            work_left -= eye.work;
            for (int32_t j = 0; j < eye.seen.count; j++) {
                k->sees_change[eye.seen.items[j] ^ 1] = true;
            }
        }
    }
    scope_close(eye.scope);
    return work_left >= 0;
}

kept_links *kept_links_of(scope *s, const mesh *base, const spliced_mesh *spliced) {
    const mesh *m = spliced->mesh;
    kept_links *k = NEW(s, kept_links, 1);
    *k = (kept_links){.mesh = m,
                      .from_base = spliced->convex_corners,
                      .to_base = NEW(s, int32_t, m->convex_count),
                      .sees_change = NEW_ZEROED(s, bool, 2 * m->convex_count),
                      .changed = spliced->changed};
    for (int32_t i = 0; i < base->convex_count; i++) {
        if (k->from_base[i] != NONE) {
            k->to_base[k->from_base[i]] = i;
        }
    }
    box *boxes = NEW(s, box, k->changed.count);
    for (int32_t i = 0; i < k->changed.count; i++) {
        int32_t index = k->changed.items[i];
        boxes[i] = box_around(m->corners[index].at, mesh_wall_end(m, index));
        if (index < m->convex_count) {
            k->to_base[index] = NONE;
        }
    }
    k->changed_walls = box_tree_build(s, boxes, k->changed.count);
    return look_from_changed_corners(s, k) ? k : NULL;
}

typedef struct link_test {
    const kept_links *links;
    point from, to;
    probe reach; /* its radius turns negative at the first wall */
} link_test;

/* Segments in one line count as touching. */
static void try_wall(void *context, int32_t item) {
    link_test *t = context;
    int32_t wall = t->links->changed.items[item];
    point a = t->links->mesh->corners[wall].at, b = mesh_wall_end(t->links->mesh, wall);
    if (sign_of(orient(a, b, t->from)) * sign_of(orient(a, b, t->to)) <= 0 &&
        sign_of(orient(t->from, t->to, a)) * sign_of(orient(t->from, t->to, b)) <= 0) {
        t->reach.radius = -1;
    }
}

int32_t kept_link_end(const kept_links *k, point from, int32_t to) {
    int32_t end = k->from_base[to / 2];
    if (end == NONE) {
        return NONE;
    }
    point at = k->mesh->corners[end].at;
    link_test test = {k, from, at, {vec_of(from), vec_of(at), 0}};
    if (box_tree_may_meet(&k->changed_walls, box_around(from, at))) {
        box_tree_visit(&k->changed_walls, &test.reach, try_wall, &test);
    }
    return test.reach.radius < 0 ? NONE : 2 * end + to % 2;
}
