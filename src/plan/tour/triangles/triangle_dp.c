#include "plan/tour/triangles/triangle_dp.h"

#include "plan/tour/triangles/plain_walks.h"

/* A piece is dropped only if an exchange saves more than this. Rounding takes 1 / LENGTH_STEPS
 * from a link, so the saving is real for walks of up to 65,536 links. */
static const double CLEAR_SAVING = 1;

typedef struct piece {
    double excess;       /* its length less the chord's */
    int32_t first, last; /* links; NONE at a stop, where they do not matter */
    uint16_t set;
    bool is_settled;
    int32_t record;
} piece;

/* A chord's pieces, beside what else a join reads, since joins wait mostly for memory. */
typedef struct piece_list {
    piece *items;
    double length;
    int32_t count;
    uint16_t common;  /* the stops that all its settled pieces have */
    bool may_be_bare; /* a link, unless a walk would have to turn at a free stop to take it */
} piece_list;

/* How a piece was made. A part is a record, the complement of a bare link, or NOTHING. */
typedef struct record {
    int32_t chord, index, parts[2];
} record;

enum { NOTHING = INT32_MIN, PIECES_PER_BLOCK = 1 << 12 };

typedef struct search {
    scope *scope;
    chord_graph *graph;
    const plain_walks *plain;
    uint32_t all;
    uint16_t *own_bits;  /* by vertex: the bit of a stop that is on no corner */
    double *most_excess; /* by set: the least known cost of visiting it from the other stops */
    piece_list *pieces;  /* by chord */
    ARRAY(record) records;
    piece *spare;
    int32_t spare_count;
    heap open; /* of records, by the least length of a whole walk with that piece */
    double ceiling;
} search;

/* Lists are many and short, so they are cut from blocks. Each doubles when it is full. */
static int32_t append(search *s, piece_list *list) {
    if ((list->count & (list->count - 1)) == 0) {
        int32_t wanted = list->count == 0 ? 1 : 2 * list->count;
        if (wanted > s->spare_count) {
            s->spare_count = wanted + PIECES_PER_BLOCK;
            s->spare = NEW(s->scope, piece, s->spare_count);
        }
        for (int32_t i = 0; i < list->count; i++) {
            s->spare[i] = list->items[i];
        }
        list->items = s->spare;
        s->spare += wanted;
        s->spare_count -= wanted;
    }
    return list->count++;
}

static bool is_outdone_on(const piece_list *list, const piece *p) {
    for (int32_t i = 0; i < list->count; i++) {
        if (list->items[i].set == p->set && list->items[i].excess < p->excess - CLEAR_SAVING) {
            return true;
        }
    }
    return false;
}

/* Whether no shortest walk has this piece: one on the same chord, or one on its reverse run
 * backwards, could take its place, or its stops could be visited from the others. */
static bool is_outdone(const search *s, int32_t on, const piece *p) {
    return p->excess > s->most_excess[p->set] + CLEAR_SAVING || is_outdone_on(&s->pieces[on], p) ||
           is_outdone_on(&s->pieces[on ^ 1], p);
}

/* Pieces that tie are kept apart if their ends differ, since what may follow depends on those. */
static int32_t find_alike(const piece_list *list, const piece *p) {
    for (int32_t i = 0; i < list->count; i++) {
        const piece *known = &list->items[i];
        if (known->set == p->set &&
            ((known->first == p->first && known->last == p->last) ||
             (!known->is_settled && known->excess > p->excess + CLEAR_SAVING))) {
            return i;
        }
    }
    return NONE;
}

static void offer(search *s, int32_t on, piece p, int32_t first_part, int32_t second_part) {
    const chord_graph *g = s->graph;
    int32_t u = g->chords.items[on].from, v = chord_to(g, on);
    /* A walk turns at a free stop only to visit it, which counts for the link that leaves it. */
    if (u != v && ((s->own_bits[u] & ~p.set) || (s->own_bits[v] & p.set))) {
        return;
    }
    p.first = g->vertices[u].is_stop ? NONE : p.first;
    p.last = g->vertices[v].is_stop ? NONE : p.last;
    piece_list *list = &s->pieces[on];
    int32_t index = find_alike(list, &p);
    if ((index != NONE && list->items[index].excess <= p.excess) || is_outdone(s, on, &p)) {
        return;
    }
    double key =
        p.excess + g->chords.items[on].length + plain_walk_through(s->plain, v, s->all & ~p.set, u);
    if (key < s->ceiling) {
        index = index == NONE ? append(s, list) : index;
        p.record = s->records.count;
        list->items[index] = p;
        PUSH(s->scope, s->records, (record){on, index, {first_part, second_part}});
        heap_push(s->scope, &s->open, key, p.record);
    }
}

static piece bare(int32_t link) {
    return (piece){0, link, link, 0, true, ~link};
}

/* Offers one piece followed by another. `detour` is what their chords exceed the new one by. */
static inline void join(search *s, const piece *a, const piece *b, int32_t on, double detour) {
    double excess = a->excess + b->excess + detour;
    uint16_t set = a->set | b->set;
    if (excess <= s->most_excess[set] + CLEAR_SAVING &&
        (a->last == NONE || b->first == NONE || links_are_taut(s->graph, a->last, b->first))) {
        offer(s, on, (piece){excess, a->first, b->last, set, false, NONE}, a->record, b->record);
    }
}

/* Joins a piece with all that are settled on another chord, and with that chord if it is a link. */
static inline void join_all(search *s, const piece *p, bool comes_first, int32_t other, int32_t on,
                            double detour) {
    piece_list list = s->pieces[other];
    if (list.may_be_bare) {
        piece link = bare(other);
        join(s, comes_first ? p : &link, comes_first ? &link : p, on, detour);
    }
    for (int32_t i = 0; i < list.count && !(list.common & p->set); i++) {
        const piece *q = &list.items[i];
        if (!(q->set & p->set) && q->is_settled) {
            join(s, comes_first ? p : q, comes_first ? q : p, on, detour);
        }
    }
}

static void extend_piece(search *s, int32_t uv, const piece *p) {
    chord_graph *g = s->graph;
    chord_find_triangles(g, uv);
    const chord *c = &g->chords.items[uv];
    if (c->is_link) {
        piece back = bare(uv ^ 1);
        join(s, &back, p, 2 * chord_to(g, uv), 2 * c->length);
    }
    const empty_triangle *triangles = &g->triangles.items[c->first_triangle];
    for (int32_t i = 0; i < c->triangle_count; i++) {
        __builtin_prefetch(&s->pieces[triangles[i].vx]);
        __builtin_prefetch(&s->pieces[triangles[i].ux ^ 1]);
    }
    for (int32_t i = 0; i < c->triangle_count; i++) {
        __builtin_prefetch(s->pieces[triangles[i].vx].items);
        __builtin_prefetch(s->pieces[triangles[i].ux ^ 1].items);
    }
    for (int32_t i = 0; i < c->triangle_count; i++) {
        empty_triangle t = triangles[i];
        double longer = s->pieces[t.vx].length - s->pieces[t.ux ^ 1].length;
        join_all(s, p, true, t.vx, t.ux, c->length + longer);
        join_all(s, p, false, t.ux ^ 1, t.vx ^ 1, c->length - longer);
    }
}

/* The loop can hang from the nearest other stop, and any further set from what is there then. */
static void lower_most_excess(search *s, int32_t vertex, const piece *loop) {
    heap_entry host = plain_distance_to_others(s->plain, vertex, loop->set);
    double cost = loop->excess + 2 * host.key;
    if (cost < s->most_excess[loop->set]) {
        uint32_t others = s->all & ~loop->set & ~(1U << host.item), more = 0;
        do {
            double *most = &s->most_excess[loop->set | more];
            *most = lesser(*most, cost + s->most_excess[more]);
            more = (more - others) & others;
        } while (more != 0);
    }
}

static void extend_loop(search *s, int32_t vertex, const piece *loop) {
    const chord_vertex *v = &s->graph->vertices[vertex];
    lower_most_excess(s, vertex, loop);
    for (int32_t i = 0; i < v->links.count; i++) {
        piece link = bare(v->links.items[i]);
        join(s, loop, &link, link.first, 0);
    }
    if (v->is_stop) {
        join_all(s, loop, true, 2 * vertex, 2 * vertex, 0);
    }
}

static point_list trace(scope *out, search *s, int32_t whole) {
    point_list points = {0};
    index_list parts = {0};
    PUSH(s->scope, parts, whole);
    while (parts.count > 0) {
        int32_t part = parts.items[--parts.count];
        if (part >= 0) {
            PUSH(s->scope, parts, s->records.items[part].parts[1]);
            PUSH(s->scope, parts, s->records.items[part].parts[0]);
        } else if (part != NOTHING) {
            PUSH(out, points, s->graph->vertices[chord_to(s->graph, ~part)].at);
        }
    }
    return points;
}

static closed_walk settle_pieces(scope *out, search *s, budget *b) {
    int32_t root = s->plain->stops[s->plain->stop_count - 1];
    /* An array that doubles may ask for as much again as the scope holds. */
    while (s->open.count > 0 && !budget_tick(b) && scope_bytes(s->scope) < scope_room(s->scope)) {
        heap_entry top = heap_pop(&s->open);
        record made = s->records.items[top.item];
        piece *stored = &s->pieces[made.chord].items[made.index], p = *stored;
        if (p.record != top.item || is_outdone(s, made.chord, &p)) {
            continue;
        }
        stored->is_settled = true;
        s->pieces[made.chord].common &= p.set;
        if (made.chord == 2 * root && p.set == s->all) {
            return (closed_walk){top.key, trace(out, s, top.item)};
        }
        if (chord_is_vertex(s->graph, made.chord)) {
            extend_loop(s, made.chord / 2, &p);
        } else {
            extend_piece(s, made.chord, &p);
        }
    }
    return (closed_walk){.bound = lesser(heap_least(&s->open), s->ceiling)};
}

/* Keeps the last of each vertex, so the root stays last. Returns how many are left. */
static int32_t drop_repeats(int32_t *vertices, int32_t count) {
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        bool is_repeated = false;
        for (int32_t later = i + 1; later < count; later++) {
            is_repeated |= vertices[later] == vertices[i];
        }
        vertices[kept] = vertices[i];
        kept += !is_repeated;
    }
    return kept;
}

static void start_at_stops(search *s) {
    const plain_walks *plain = s->plain;
    const chord_graph *g = s->graph;
    s->all = (1U << (plain->stop_count - 1)) - 1;
    s->most_excess = plain_attachment_costs(s->scope, plain);
    s->pieces = NEW(s->scope, piece_list, g->chords.count);
    s->spare_count = PIECES_PER_BLOCK;
    s->spare = NEW(s->scope, piece, s->spare_count);
    s->own_bits = NEW_ZEROED(s->scope, uint16_t, g->vertex_count);
    for (int32_t i = 0; i < plain->stop_count; i++) {
        int32_t vertex = plain->stops[i];
        s->own_bits[vertex] = vertex < g->mesh->convex_count ? 0 : (uint16_t)(1U << i);
    }
    for (int32_t i = 0; i < g->chords.count; i++) {
        const chord *c = &g->chords.items[i];
        s->pieces[i] =
            (piece_list){NULL, c->length, 0, UINT16_MAX, c->is_link && !s->own_bits[c->from]};
    }
    for (int32_t i = 0; i < plain->stop_count - 1; i++) {
        offer(s, 2 * plain->stops[i], (piece){.set = (uint16_t)(1U << i)}, NOTHING, NOTHING);
    }
}

closed_walk shortest_closed_walk(scope *s, budget *b, const mesh *m, const place *stops,
                                 int32_t count, double ceiling) {
    int32_t vertices[MAX_STOPS];
    search all = {.scope = scope_open(s), .ceiling = ceiling};
    all.graph = chord_graph_open(all.scope, m, stops, count, vertices);
    count = drop_repeats(vertices, count);
    all.plain = count > 1 ? plain_walks_open(all.graph, b, vertices, count, ceiling) : NULL;
    closed_walk found = {0};
    if (all.plain) {
        start_at_stops(&all);
        found = settle_pieces(s, &all, b);
    }
    scope_close(all.scope);
    return found;
}
