#include "plan/anneal/greedy_tour.h"

/* How many of the nearest ends are measured, at most, to find the next chain. */
enum { ENDS_TRIED = 24 };

typedef struct chains {
    int32_t *links;    /* by site: the one that it is linked to, or NONE */
    int32_t *far_ends; /* by the site at one end of a chain */
} chains;

static int32_t other_end(int32_t site) {
    return site % 2 ? site + 1 : site - 1;
}

static homotopy *sheets_of_nodes(scope *s, const cover *c) {
    homotopy *sheets = NEW(s, homotopy, c->nodes.count);
    for (int32_t i = 0; i < c->nodes.count; i++) {
        const cover_node *node = &c->nodes.items[i];
        sheets[i] = node->depth == 0 ? HOMOTOPY_TRIVIAL
                                     : homotopy_then(sheets[node->parent],
                                                     homotopy_of_edge(c->walker.mesh, node->entry));
    }
    return sheets;
}

static chains link_neighbours(planner *p, scope *s, const neighbours *n, const lift *states,
                              int32_t last) {
    const homotopy *sheets = sheets_of_nodes(s, &p->configs.paths);
    chains c = {NEW(s, int32_t, last + 1), NEW(s, int32_t, last + 1)};
    heap shortest = {0};
    index_list pairs = {0};
    for (int32_t a = 1; a <= last; a++) {
        c.links[a] = NONE;
        c.far_ends[a] = other_end(a);
        for (int32_t i = 0; i < n->of[a].count; i++) {
            const neighbour *b = &n->of[a].nearest[i];
            if (b->site > 0 && b->site <= last &&
                homotopy_equal(homotopy_then(sheets[states[a].node], b->way),
                               sheets[states[b->site].node])) {
                heap_push(s, &shortest, b->distance, pairs.count);
                PUSH(s, pairs, a);
                PUSH(s, pairs, b->site);
            }
        }
    }
    while (shortest.count > 0) {
        const int32_t *pair = &pairs.items[heap_pop(&shortest).item];
        int32_t a = pair[0], b = pair[1];
        if (c.links[a] == NONE && c.links[b] == NONE && c.far_ends[a] != b) {
            int32_t far_a = c.far_ends[a], far_b = c.far_ends[b];
            c.links[a] = b;
            c.links[b] = a;
            c.far_ends[far_a] = far_b;
            c.far_ends[far_b] = far_a;
        }
    }
    return c;
}

/* No motion is shorter than the straight line, or than the difference of its ends' ways from home.
 */
static int32_t nearest_end(planner *p, scope *s, const lift *states, const double *from_home,
                           int32_t from, const index_list *ends, heap *nearest) {
    nearest->count = 0;
    for (int32_t i = 0; i < ends->count; i++) {
        int32_t end = ends->items[i];
        heap_push(s, nearest,
                  greater(point_distance(states[from].at, states[end].at),
                          fabs(from_home[from] - from_home[end])),
                  end);
    }
    heap_entry best = {INFINITY, NONE};
    for (int32_t tries = 0; tries < ENDS_TRIED && heap_least(nearest) < best.key; tries++) {
        int32_t end = heap_pop(nearest).item;
        double length = planner_shorten(p, states[from], states[end]);
        best = length < best.key ? (heap_entry){length, end} : best;
    }
    return best.item;
}

int32_t *greedy_tour(planner *p, scope *s, const neighbours *n, const lift *states,
                     int32_t line_count) {
    int32_t last = 2 * line_count, *order = NEW(s, int32_t, n->site_count);
    scope *scratch = scope_open(s);
    chains c = link_neighbours(p, scratch, n, states, last);
    double *from_home = NEW(scratch, double, last + 1);
    index_list ends = {0};
    heap nearest = {0};
    for (int32_t site = 0; site < n->site_count; site++) {
        order[site] = site;
        if (site <= last) {
            from_home[site] = cover_distance(&p->configs.paths, states[site]);
        }
        if (site > 0 && site <= last && c.links[site] == NONE) {
            PUSH(scratch, ends, site);
        }
    }
    for (int32_t count = 1; ends.count > 0;) {
        int32_t first =
            nearest_end(p, scratch, states, from_home, order[count - 1], &ends, &nearest);
        for (int32_t site = first; site != NONE; site = c.links[other_end(site)]) {
            order[count++] = site;
            order[count++] = other_end(site);
        }
        int32_t kept = 0;
        for (int32_t i = 0; i < ends.count; i++) {
            ends.items[kept] = ends.items[i];
            kept += ends.items[i] != first && ends.items[i] != order[count - 1];
        }
        ends.count = kept;
    }
    scope_close(scratch);
    return order;
}
