#include "plan/tour/moats/moat_bound.h"

#include "plan/tour/moats/levels.h"
#include "plan/tour/moats/reeb.h"
#include "plan/tour/moats/tuning.h"

struct moats {
    const mesh *mesh;
    const place *sites;
    int32_t count, idle;
    double *levels, *direction;
    double last_meeting, stride, bound;
};

moats *moats_open(budget *b, const mesh *m, const place *sites, const steiner_problem *near) {
    moats *t = NEW(b->scope, moats, 1);
    *t = (moats){m,
                 sites,
                 near->node_count,
                 .levels = NEW(b->scope, double, near->node_count),
                 .direction = NEW_ZEROED(b->scope, double, near->node_count),
                 .stride = FIRST_STRIDE};
    t->last_meeting = levels_from_spanning_trees(near, t->levels, b);
    return t;
}

double moats_bound(const moats *t) {
    return t->bound;
}

static void lower_to_zero(moats *t) {
    double lowest = INFINITY;
    for (int32_t i = 0; i < t->count; i++) {
        lowest = lesser(lowest, t->levels[i]);
    }
    for (int32_t i = 0; i < t->count; i++) {
        t->levels[i] -= lowest;
    }
    t->last_meeting -= lowest;
}

/* Each end of an edge moves with the levels of the sites whose fronts make it. Returns the top of
 * the tree. */
static double add_gradient(const reeb_graph *r, const bool *in_tree, double *gradient) {
    double highest = 0;
    for (int32_t edge = 0; edge < r->graph.edges.count; edge++) {
        for (int end = 0; end < 2 && in_tree[edge]; end++) {
            const reeb_node *node = &r->nodes.items[r->graph.edges.items[edge].ends[end]];
            highest = greater(highest, node->level);
            for (int k = 0; k < 2 && node->sites[k] != NONE; k++) {
                gradient[node->sites[k]] += end == 1 ? 1 : -1;
            }
        }
    }
    return highest;
}

bool moats_improve(moats *t, budget *b) {
    scope *s = scope_open(b->scope);
    lower_to_zero(t);
    wavefront front = wavefront_grow(s, b, t->mesh, t->sites, t->levels, t->count,
                                     TOP_HEADROOM * t->last_meeting + REEB_ROUNDING);
    reeb_graph r = reeb_build(s, b, &front);
    bool *in_tree = NEW_ZEROED(s, bool, r.graph.edges.count);
    /* Rounding can lengthen the tree only at the sites. Widening a contact only joins more. */
    double bound = 2 * (steiner_lower_bound(&r.graph, b, in_tree) - REEB_ROUNDING * t->count);
    t->idle = bound > t->bound ? 0 : t->idle + 1;
    t->stride *= t->idle % STRIDE_PATIENCE == STRIDE_PATIENCE - 1 ? STRIDE_DECAY : 1;
    t->bound = greater(t->bound, bound);
    double *gradient = NEW_ZEROED(s, double, t->count), squared = 1;
    t->last_meeting = add_gradient(&r, in_tree, gradient);
    for (int32_t i = 0; i < t->count; i++) {
        t->direction[i] = gradient[i] + MOMENTUM * t->direction[i];
        squared += gradient[i] * gradient[i];
    }
    for (int32_t i = 0; i < t->count; i++) {
        t->levels[i] = front.sites[i].level + t->stride * t->bound / squared * t->direction[i];
    }
    scope_close(s);
    return t->stride > LAST_STRIDE;
}
