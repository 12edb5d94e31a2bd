#include "plan/swaths/ways.h"

#include "geometry/mesh/locate.h"
#include "plan/anneal/planner_copy.h"
#include "plan/core/rules.h"
#include "plan/zones/flood.h"
#include "plan/zones/folding.h"

const ways *ways_find(planner *p) {
    if (p->zones) {
        folding_of(p); /* once, for all threads */
    }
    planner *own = planner_copy(p, &p->budget);
    ways *w = NEW(p->scope, ways, 1);
    *w = (ways){.reach = reach_find(own), .cover = &own->configs.paths};
    p->budget.credit_ms = own->budget.credit_ms;
    const flood *f = w->reach.flood;
    int32_t triangles = (f ? f->mesh : p->space->mesh)->triangle_count;
    w->first = NEW(p->scope, int32_t, triangles);
    w->next = NEW(p->scope, int32_t, w->reach.nodes.count);
    for (int32_t t = 0; t < triangles; t++) {
        w->first[t] = NONE;
    }
    for (int32_t i = w->reach.nodes.count - 1; i >= 0; i--) {
        int32_t node = w->reach.nodes.items[i];
        int32_t *first =
            &w->first[f ? f->visits.items[node].triangle : cover_triangle(w->cover, node)];
        w->next[i] = *first;
        *first = i;
    }
    return w;
}

int32_t ways_to(const ways *w, planner *p, point at, lift *states, int32_t most) {
    const mesh *m = p->space->mesh;
    cover *paths = &p->configs.paths;
    place found = mesh_locate(m, at, m->components[p->home.triangle]);
    int32_t triangle = found.triangle, count = 0;
    if (p->zones && triangle != NONE) {
        triangle = keep_out_place(p->zones, p->scope, found).triangle;
    }
    for (int32_t i = triangle == NONE ? NONE : w->first[triangle]; i != NONE && count < most;
         i = w->next[i]) {
        int32_t node = w->reach.nodes.items[i];
        states[count] = p->zones ? flood_state(w->reach.flood, p, node, found)
                                 : cover_replay(paths, cover_origin(paths), w->cover,
                                                cover_origin(w->cover), (lift){at, node});
        count += planner_admits(p, states[count]);
    }
    return count;
}
