#include "plan/anneal/neighbours.h"

#include "plan/anneal/tuning.h"
#include "plan/core/parallel.h"

#include <stdlib.h>

typedef struct finder {
    const mesh *mesh;
    neighbours *found;
    int32_t *first_site, *next_site; /* chains of the sites in each triangle */
    bool *is_dead_end;               /* by triangle: on no way between sites */
    scope **memory;                  /* by batch */
    int32_t batches;
} finder;

typedef struct site_search {
    const finder *finder;
    scope *scope;
    int32_t site;
    cover cover;
    heap open;
    uint8_t *visits;    /* by triangle */
    index_list visited; /* triangles */
    index_list nearer;  /* by node of the cover: its parent's approach */
    ARRAY(approach) approaches;
    ARRAY(neighbour) met;
    top_k nearest;
} site_search;

/* Peels off triangles with one way out and no site, until none is left. */
static bool *find_dead_ends(scope *s, const mesh *m, const int32_t *first_site) {
    bool *is_dead_end = NEW_ZEROED(s, bool, m->triangle_count);
    for (int32_t first = 0; first < m->triangle_count; first++) {
        for (int32_t t = first, exits = 1; t != NONE && exits == 1 && first_site[t] == NONE;) {
            int32_t beyond = NONE;
            exits = 0;
            for (int32_t edge = 3 * t; edge < 3 * t + 3 && !is_dead_end[t]; edge++) {
                int32_t twin = mesh_twin(m, edge);
                if (twin != NONE && !is_dead_end[twin / 3]) {
                    beyond = twin / 3;
                    exits++;
                }
            }
            is_dead_end[t] |= exits == 1;
            t = beyond;
        }
    }
    return is_dead_end;
}

static void meet_sites(site_search *q, int32_t node, int32_t triangle) {
    const finder *f = q->finder;
    for (int32_t other = f->first_site[triangle]; other != NONE; other = f->next_site[other]) {
        double distance = cover_distance(&q->cover, (lift){f->found->sites[other].at, node});
        bool may_join = f->found->is_ordered ? abs(other - q->site) == 1 : other != q->site;
        if (may_join && distance < top_k_limit(&q->nearest)) {
            top_k_offer(q->scope, &q->nearest, distance, q->met.count);
            PUSH(q->scope, q->met,
                 (neighbour){other, q->approaches.count - 1, HOMOTOPY_TRIVIAL, distance});
        }
    }
}

/* A node's key is a lower bound on the distance to the edge that leads into it. */
static void visit(site_search *q, heap_entry top) {
    const mesh *m = q->finder->mesh;
    cover *c = &q->cover;
    int32_t triangle = cover_triangle(c, top.item), back = c->nodes.items[top.item].back;
    PUSH(q->scope, q->visited, triangle);
    q->visits[triangle]++;
    PUSH(q->scope, q->approaches,
         (approach){q->site, q->nearer.items[top.item], c->nodes.items[top.item].entry});
    meet_sites(q, top.item, triangle);
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int32_t twin = mesh_twin(m, edge);
        if (twin == NONE || twin == back || q->finder->is_dead_end[twin / 3] ||
            q->visits[twin / 3] == CLASSES_PER_TRIANGLE) {
            continue;
        }
        int32_t child = cover_enter(c, top.item, twin);
        const cover_node *fork = &c->nodes.items[c->nodes.items[child].fork];
        double key =
            fork->distance + distance_to_segment(vec_of(fork->at), vec_of(mesh_origin(m, edge)),
                                                 vec_of(mesh_destination(m, edge)));
        heap_push(q->scope, &q->open, greater(key, top.key), child);
        PUSH(q->scope, q->nearer, q->approaches.count - 1);
    }
}

static site_neighbours keep(scope *memory, site_search *q) {
    int32_t count = q->nearest.kept.count;
    neighbour *nearest = NEW(memory, neighbour, count);
    const approach *steps = q->approaches.items;
    while (q->nearest.kept.count > 0) {
        neighbour *n = &nearest[q->nearest.kept.count - 1];
        *n = q->met.items[heap_pop(&q->nearest.kept).item];
        for (int32_t at = n->approach; steps[at].nearer != NONE; at = steps[at].nearer) {
            n->way = homotopy_then(homotopy_of_edge(q->finder->mesh, steps[at].edge), n->way);
        }
    }
    return (site_neighbours){nearest, count,
                             scope_copy(memory, steps, (size_t)q->approaches.count, sizeof *steps),
                             q->approaches.count};
}

static void search_around(site_search *q, budget *b, int32_t site) {
    q->site = site;
    q->open.count = q->visited.count = q->nearer.count = q->approaches.count = q->met.count = 0;
    scope_free(q->scope, q->cover.nodes.items);
    cover_open(&q->cover, q->scope, q->finder->mesh, q->finder->found->sites[site]);
    while (q->nearer.count < q->cover.nodes.count) {
        PUSH(q->scope, q->nearer, NONE);
    }
    visit(q, (heap_entry){0, COVER_ROOT});
    while (q->open.count > 0 && heap_least(&q->open) < top_k_limit(&q->nearest) &&
           q->visited.count < MAX_APPROACHES / q->finder->found->site_count && !budget_tick(b)) {
        heap_entry top = heap_pop(&q->open);
        if (q->visits[cover_triangle(&q->cover, top.item)] < CLASSES_PER_TRIANGLE) {
            visit(q, top);
        }
    }
    for (int32_t i = 0; i < q->visited.count; i++) {
        q->visits[q->visited.items[i]] = 0;
    }
}

static void search_batch(budget *worker, void *argument, int32_t batch) {
    finder *f = argument;
    scope *memory = scope_open(worker->scope);
    site_search q = {.finder = f,
                     .scope = worker->scope,
                     .visits = NEW_ZEROED(worker->scope, uint8_t, f->mesh->triangle_count),
                     .nearest.k =
                         f->found->is_ordered ? 2 * CLASSES_PER_TRIANGLE : NEIGHBOURS_PER_SITE};
    for (int32_t site = batch; site < f->found->site_count; site += f->batches) {
        if (f->found->sites[site].triangle != NONE) {
            search_around(&q, worker, site);
            f->found->of[site] = keep(memory, &q);
        }
    }
    scope_detach(memory);
    f->memory[batch] = memory;
}

/* A counting sort. */
static void index_by_triangle(scope *s, neighbours *n, int32_t triangle_count) {
    n->first_in = NEW_ZEROED(s, int32_t, triangle_count + 1);
    int32_t *ends = n->first_in;
    for (const site_neighbours *of = n->of; of < n->of + n->site_count; of++) {
        for (int32_t i = 1; i < of->approach_count; i++) {
            ends[of->approaches[i].edge / 3]++;
        }
    }
    for (int32_t t = 0; t < triangle_count; t++) {
        ends[t + 1] += ends[t];
    }
    n->by_triangle = NEW(s, const approach *, ends[triangle_count]);
    for (const site_neighbours *of = n->of; of < n->of + n->site_count; of++) {
        for (int32_t i = 1; i < of->approach_count; i++) {
            n->by_triangle[--ends[of->approaches[i].edge / 3]] = &of->approaches[i];
        }
    }
}

const neighbours *neighbours_find(planner *p, scope *s, const place *sites, int32_t count,
                                  bool is_ordered) {
    const mesh *m = p->space->mesh;
    neighbours *found = NEW(s, neighbours, 1);
    *found = (neighbours){.sites = sites,
                          .site_count = count,
                          .is_ordered = is_ordered,
                          .of = NEW_ZEROED(s, site_neighbours, count)};
    finder *f = NEW(s, finder, 1);
    *f = (finder){m, found, NEW(s, int32_t, m->triangle_count), NEW(s, int32_t, count),
                  .batches = count < NEIGHBOUR_BATCHES ? count : NEIGHBOUR_BATCHES};
    for (int32_t t = 0; t < m->triangle_count; t++) {
        f->first_site[t] = NONE;
    }
    for (int32_t site = 0; site < count; site++) {
        if (sites[site].triangle != NONE) {
            f->next_site[site] = f->first_site[sites[site].triangle];
            f->first_site[sites[site].triangle] = site;
        }
    }
    f->is_dead_end = find_dead_ends(s, m, f->first_site);
    f->memory = scope_slots(s, f->batches);
    planner_parallel_for(p, f->batches, search_batch, f);
    index_by_triangle(s, found, m->triangle_count);
    return found;
}
