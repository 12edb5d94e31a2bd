#include "geometry/taut/tangent_graph.h"

#include "base/clock.h"

#include <stdalign.h>
#include <stdlib.h>

enum { MAX_BYTES = 1 << 30 };

/* Borrowing begins with a look from each changed corner, which pays only if at most one in this
 * many has changed. */
enum { CORNERS_PER_CHANGE = 8 };

typedef struct link_chunk {
    struct link_chunk *older;
    alignas(link_list) char bytes[];
} link_chunk;

static void release(void *graph) {
    tangent_graph *g = graph;
    while (g->chunks) {
        link_chunk *newest = g->chunks;
        g->chunks = newest->older;
        free(newest);
    }
    pthread_mutex_destroy(&g->lock);
}

static link_list *reserve_locked(tangent_graph *g, size_t bytes) {
    if (bytes > g->chunk_room) {
        size_t size = bytes + 8192 + g->bytes / 8 / sizeof(tangent_link) * sizeof(tangent_link);
        link_chunk *chunk = malloc(sizeof *chunk + size);
        if (!chunk) {
            return NULL;
        }
        chunk->older = g->chunks;
        g->chunks = chunk;
        g->chunk_room = size;
        g->bytes += size;
    }
    g->chunk_room -= bytes;
    return (link_list *)(g->chunks->bytes + g->chunk_room);
}

static link_list *new_list(tangent_graph *g, scope *s, int32_t count) {
    if (g->bytes > MAX_BYTES) {
        scope_fail(s, TETHER_TOO_LARGE, "",
                   "The lines of sight between the map's corners exceed the limit of %d MB. "
                   "Simplify the map, or shorten tether_length.",
                   MAX_BYTES >> 20);
    }
    pthread_mutex_lock(&g->lock);
    link_list *list = reserve_locked(g, sizeof *list + (size_t)count * sizeof *list->links);
    pthread_mutex_unlock(&g->lock);
    if (!list) {
        scope_out_of_memory(s);
    }
    list->count = count;
    return list;
}

static link_list *look_for_links(tangent_graph *g, visibility *eye, budget *b, int32_t tangent) {
    double began = clock_ms();
    const mesh *own = eye->mesh;
    eye->mesh = g->mesh;
    visible_from_tangent(eye, tangent);
    eye->mesh = own;
    link_list *list = new_list(g, eye->scope, eye->seen.count);
    list->work = (int32_t)(eye->work < INT32_MAX ? eye->work : INT32_MAX);
    point from = tangent_point(g->mesh, tangent);
    for (int32_t i = 0; i < list->count; i++) {
        list->links[i] = link_to(g, from, tangent_offset(g, tangent), eye->seen.items[i]);
    }
    budget_credit(b, began);
    return list;
}

/* NULL unless the base has the same links. */
static link_list *borrow_links(tangent_graph *g, visibility *eye, budget *b, int32_t tangent) {
    int32_t before = kept_base_tangent(g->kept, tangent);
    if (before == NONE) {
        return NULL;
    }
    const link_list *lent = tangent_links(g->base, eye, b, before);
    link_list *list = new_list(g, eye->scope, lent->count);
    list->work = lent->work;
    point from = tangent_point(g->mesh, tangent);
    for (int32_t i = 0; i < lent->count; i++) {
        list->links[i] = lent->links[i];
        list->links[i].to = kept_link_end(g->kept, from, lent->links[i].to);
        if (list->links[i].to == NONE) {
            return NULL;
        }
    }
    return list;
}

const link_list *tangent_graph_discover(tangent_graph *g, visibility *eye, budget *b,
                                        int32_t tangent) {
    const link_list *list = g->base ? borrow_links(g, eye, b, tangent) : NULL;
    list = list ? list : look_for_links(g, eye, b, tangent);
    /* Threads that race here store equal lists. */
    atomic_store_explicit(&g->lists[tangent], list, memory_order_release);
    return list;
}

tangent_graph *tangent_graph_build(scope *s, const mesh *m, const vec *offsets) {
    int32_t count = 2 * m->convex_count;
    tangent_graph *g = NEW_ZEROED(s, tangent_graph, 1);
    g->mesh = m;
    g->offsets = offsets;
    g->lists = scope_zeroed(s, (size_t)count, sizeof *g->lists);
    pthread_mutex_init(&g->lock, NULL);
    scope_defer(s, release, g);
    return g;
}

tangent_graph *tangent_graph_derive(scope *s, tangent_graph *base, const spliced_mesh *spliced,
                                    const vec *offsets) {
    tangent_graph *g = tangent_graph_build(s, spliced->mesh, offsets);
    if (spliced->changed.count <= g->mesh->corner_count / CORNERS_PER_CHANGE) {
        g->kept = kept_links_of(s, base->mesh, spliced);
        g->base = g->kept ? base : NULL;
    }
    return g;
}
