#include "plan/anneal/moves.h"

#include "base/sort.h"
#include "plan/anneal/tuning.h"

static int32_t random_side(mover *m) {
    return 2 * random_below(&m->random, 2) - 1;
}

/* One on which a position is not tied. */
static int32_t free_side(mover *m, int32_t position) {
    int32_t tied = tied_side(&m->tour, position);
    return tied ? -tied : random_side(m);
}

/* Ranks the segment between two positions by what cutting it out and closing it would save. */
static void offer_split(mover *m, top_k *best, int32_t before, int32_t after) {
    lifted_tour *t = &m->tour;
    if (before < 0 || after > t->last || after - before < 3 || tied_side(t, before) > 0 ||
        tied_side(t, after) < 0) {
        return;
    }
    double saving =
        t->stops[before + 1].leg + t->stops[after].leg - lifted_tour_cost(t, before + 1, after - 1);
    if (-saving < top_k_limit(best)) {
        saving -= lifted_tour_cost(t, before, after);
        top_k_offer(t->budget->scope, best, -saving, before * (t->last + 1) + after);
    }
}

/* The cover's nodes along the leg to a position, from the stop before it. */
static void list_leg(mover *m, int32_t position) {
    scope *s = m->tour.budget->scope;
    const cover_node *nodes = m->tour.own->configs.paths.nodes.items;
    int32_t from = m->tour.stops[position - 1].state.node, to = m->tour.stops[position].state.node;
    m->nodes.count = 0;
    while (to != NONE && from != to) {
        if (from > to) {
            PUSH(s, m->nodes, from);
            from = nodes[from].parent;
        } else {
            PUSH(s, m->descent, to);
            to = nodes[to].parent;
        }
    }
    PUSH(s, m->nodes, from);
    while (m->descent.count > 0) {
        PUSH(s, m->nodes, m->descent.items[--m->descent.count]);
    }
}

/* The tour is a walk in a tree, so its steps out and back pair up like brackets. Offers what lies
 * between each such pair of legs as a split. */
static void offer_paired_legs(mover *m, top_k *best) {
    scope *s = m->tour.budget->scope;
    typedef struct {
        int32_t leg, from;
    } step_out;
    ARRAY(step_out) open = {0};
    for (int32_t position = 1; position <= m->tour.last; position++) {
        list_leg(m, position);
        for (int32_t i = 1, offered = NONE; i < m->nodes.count; i++) {
            if (open.count == 0 || LAST(open).from != m->nodes.items[i]) {
                PUSH(s, open, (step_out){position, m->nodes.items[i - 1]});
                continue;
            }
            int32_t out = open.items[--open.count].leg;
            if (out != offered) {
                offer_split(m, best, out - 1, position);
            }
            offered = out;
        }
    }
    scope_free(s, open.items);
}

void moves_find_splits(mover *m) {
    lifted_tour *t = &m->tour;
    top_k best = {.k = 16 + t->last / (t->ties.count > 0 ? TIED_SITES_PER_SPLIT : 1)};
    ASSERT(best.k > 0);
    for (int32_t a = 0; a <= t->last; a++) {
        const site_neighbours *of = &t->neighbours->of[t->stops[a].site];
        for (int32_t i = 0; i < of->count; i++) {
            const neighbour *n = &of->nearest[i];
            int32_t b = t->positions[n->site];
            if (b > a &&
                homotopy_equal(homotopy_then(t->stops[a].sheet, n->way), t->stops[b].sheet)) {
                offer_split(m, &best, a, b);
                offer_split(m, &best, a - 1, b + 1);
            }
        }
        offer_split(m, &best, a, t->has_open_end ? t->last : NONE);
    }
    offer_paired_legs(m, &best);
    sort_entries(best.kept.items, best.kept.count);
    m->splits.count = 0;
    for (int32_t i = best.kept.count - 1; i >= 0; i--) {
        heap_entry e = best.kept.items[i];
        if (i == 0 || e.item != best.kept.items[i - 1].item) {
            PUSH(t->budget->scope, m->splits,
                 (tour_split){
                     {t->stops[e.item / (t->last + 1)].site, t->stops[e.item % (t->last + 1)].site},
                     e.key});
        }
    }
    scope_free(t->budget->scope, best.kept.items);
}

/* The segment from the head to `other`, joined at its ends. */
static bool try_segment(mover *m, relift *head, int32_t other, int32_t beside, int32_t side,
                        double allowed) {
    int32_t first = head->position < other ? head->position : other,
            last = head->position + other - first;
    if (other != head->position || tied_side(&m->tour, other) != 0) { /* it takes a whole line */
        int32_t outwards = other == head->position ? tied_side(&m->tour, other)
                           : other == last         ? 1
                                                   : -1;
        other += tied_side(&m->tour, other) == outwards ? outwards : 0;
        first = other < first ? other : first;
        last = other > last ? other : last;
    }
    return first >= 1 && last < m->tour.last &&
           lifted_tour_try(&m->tour, (tour_move){first, last, head, other, beside, side}, allowed);
}

/* Joins two legs, and pays for that with the best split that lies between them. This is how a
 * whole branch gets another way in. */
static bool try_with_split(mover *m, relift *head, int32_t beside, int32_t side, double allowed) {
    lifted_tour *t = &m->tour;
    int32_t tail = head->position + free_side(m, head->position), far = beside + side;
    if (tail < 1 || tail >= t->last || far < 0 || far > t->last || m->splits.count == 0) {
        return false;
    }
    double added = lifted_tour_cost_to_moved(t, beside, head->position, head) -
                   t->stops[far > beside ? far : beside].leg -
                   t->stops[tail > head->position ? tail : head->position].leg;
    added -= homotopy_equal(head->deck, HOMOTOPY_TRIVIAL) ? 0 : t->penalty * t->overdraw;
    if (added - m->splits.items[0].saving >= allowed) {
        return false;
    }
    bool is_measured = false;
    for (const tour_split *s = m->splits.items;
         s < m->splits.items + m->splits.count && added - s->saving < allowed; s++) {
        int32_t a = t->positions[s->ends[0]], b = t->positions[s->ends[1]],
                first = (a < b ? a : b) + 1, last = (a < b ? b : a) - 1;
        if (head->position < first || head->position > last || tail < first || tail > last ||
            (beside >= first && beside <= last)) {
            continue;
        }
        added += is_measured ? 0 : lifted_tour_cost_to_moved(t, far, tail, head);
        is_measured = true;
        if (added - s->saving < allowed && random_below(&m->random, 4) != 0) {
            return lifted_tour_try(t, (tour_move){first, last, head, tail, beside, side}, allowed);
        }
    }
    return false;
}

/* Draws nearer ones more often. NULL if the site has none. */
static const neighbour *random_neighbour(mover *m, int32_t position) {
    const site_neighbours *of = &m->tour.neighbours->of[m->tour.stops[position].site];
    return of->count
               ? &of->nearest[random_below(&m->random, 1 + random_below(&m->random, of->count))]
               : NULL;
}

/* A segment's other end, such that the gap that it leaves is short. */
static int32_t end_with_short_gap(mover *m, int32_t head, int32_t direction) {
    const neighbour *n = random_neighbour(m, head - direction);
    int32_t other = n ? m->tour.positions[n->site] - direction : head;
    return (other - head) * direction >= 0 ? other : head;
}

/* Picks at random among 2-opt, a short Or-opt, a long one and a split. With a fixed order, the
 * segment can only change its sheet. */
static void try_any_segment(mover *m, relift *head, int32_t beside, int32_t side, double allowed) {
    lifted_tour *t = &m->tour;
    int32_t at = head->position, kind = random_below(&m->random, 8), direction = free_side(m, at);
    direction = tied_side(t, at) ? -direction : direction;
    if (t->last_movable == 0) {
        int32_t most = side > 0 ? t->last - at : at;
        try_segment(m, head,
                    at + side * (kind == 0 ? most - 1
                                           : random_below(&m->random, kind < 3 ? most : kind - 2)),
                    beside, side, allowed);
    } else if (kind < 2 && tied_side(t, at) == tied_side(t, beside)) {
        side = at > beside ? 1 : -1;
        try_segment(m, head, beside + side, beside, side, allowed);
    } else if (kind < 4) {
        try_segment(m, head,
                    at + direction * random_below(&m->random, 1 + random_below(&m->random, 4)),
                    beside, side, allowed);
    } else if (kind < 6) {
        try_segment(m, head, end_with_short_gap(m, at, direction), beside, side, allowed);
    } else {
        try_with_split(m, head, beside, side, allowed);
    }
}

static relift relift_to(const lifted_tour *t, int32_t position, homotopy sheet, int32_t node,
                        const approach *way, bool is_outwards) {
    return (relift){position, homotopy_then(sheet, homotopy_reversed(t->stops[position].sheet)),
                    node, way, is_outwards};
}

static bool is_goal(const lifted_tour *t, int32_t position) {
    return position > 0 && position < t->last;
}

void move_to_neighbour(mover *m, double allowed) {
    lifted_tour *t = &m->tour;
    int32_t owner = random_below(&m->random, t->last + 1);
    const neighbour *n = random_neighbour(m, owner);
    if (!n) {
        return;
    }
    bool is_outwards = random_below(&m->random, 2);
    int32_t beside = is_outwards ? owner : t->positions[n->site],
            at = is_outwards ? t->positions[n->site] : owner;
    if (is_goal(t, at)) {
        homotopy sheet =
            homotopy_then(t->stops[beside].sheet, is_outwards ? n->way : homotopy_reversed(n->way));
        const approach *way = &t->neighbours->of[t->stops[owner].site].approaches[n->approach];
        relift head = relift_to(t, at, sheet, t->stops[beside].state.node, way, is_outwards);
        if (t->last_movable == 0) {
            try_any_segment(m, &head, at + (beside < at ? -1 : 1), beside < at ? 1 : -1, allowed);
        } else {
            try_any_segment(m, &head, beside, free_side(m, beside), allowed);
        }
    }
}

/* The half-edge that leads into a node of the listed leg. */
static int32_t edge_into(const mover *m, int32_t index) {
    const cover_node *nodes = m->tour.own->configs.paths.nodes.items;
    int32_t from = m->nodes.items[index - 1], to = m->nodes.items[index];
    return from > to ? nodes[from].back : nodes[to].entry;
}

/* Lists a leg, the longer of two, and returns the position that it leads to. */
static int32_t list_random_leg(mover *m) {
    const lifted_tour *t = &m->tour;
    int32_t a = 1 + random_below(&m->random, t->last), b = 1 + random_below(&m->random, t->last);
    int32_t position = t->stops[a].leg > t->stops[b].leg ? a : b;
    position += tied_side(t, position) < 0;
    list_leg(m, position);
    return position;
}

static homotopy sheet_along_leg(const mover *m, int32_t position, int32_t index) {
    homotopy sheet = m->tour.stops[position - 1].sheet;
    for (int32_t i = 1; i <= index; i++) {
        sheet = homotopy_then(sheet, homotopy_of_edge(m->tour.own->space->mesh, edge_into(m, i)));
    }
    return sheet;
}

/* From a triangle on the leg to a position. In a fixed order, only that leg's own sites can use it.
 */
static const approach *random_approach(mover *m, int32_t position, int32_t triangle) {
    const neighbours *n = m->tour.neighbours;
    int32_t first = n->first_in[triangle], count = n->first_in[triangle + 1] - first;
    const approach *chosen = NULL;
    for (int32_t i = 0, seen = 0; n->is_ordered && i < count; i++) {
        const approach *way = n->by_triangle[first + i];
        if ((way->site == position || way->site == position - 1) &&
            random_below(&m->random, ++seen) == 0) {
            chosen = way;
        }
    }
    return n->is_ordered || count == 0 ? chosen
                                       : n->by_triangle[first + random_below(&m->random, count)];
}

void move_to_leg(mover *m, double allowed) {
    lifted_tour *t = &m->tour;
    const neighbours *n = t->neighbours;
    int32_t position = list_random_leg(m), index = random_below(&m->random, m->nodes.count),
            node = m->nodes.items[index];
    const approach *way =
        random_approach(m, position, cover_triangle(&t->own->configs.paths, node));
    int32_t at = way ? t->positions[way->site] : NONE;
    if (!is_goal(t, at)) {
        return;
    }
    homotopy sheet = sheet_along_leg(m, position, index);
    for (const approach *step = way; step->nearer != NONE;
         step = &n->of[way->site].approaches[step->nearer]) {
        sheet = homotopy_then(sheet,
                              homotopy_reversed(homotopy_of_edge(t->own->space->mesh, step->edge)));
    }
    relift head = relift_to(t, at, sheet, node, way, false);
    int64_t before = t->moves_made;
    for (int tries = 0; tries < SEGMENTS_PER_BRANCH && t->moves_made == before; tries++) {
        int32_t side = n->is_ordered ? (at == position ? 1 : -1) : random_side(m);
        try_any_segment(m, &head, position - (side > 0), side, allowed);
    }
}

/* Goes once around the obstacle at one end of the half-edge that led into a node, beginning
 * back across it. False if that obstacle is too large. */
static bool circle_obstacle(mover *m, int32_t entry, bool at_origin, int32_t *node,
                            homotopy *sheet) {
    cover *c = &m->tour.own->configs.paths;
    m->descent.count = 0;
    for (int32_t edge = entry, steps = 0; steps == 0 || edge != entry; steps++) {
        if (steps == LONGEST_CIRCLING) {
            m->descent.count = 0;
            return false;
        }
        int32_t twin = mesh_twin(c->walker.mesh, edge);
        if (twin != NONE) {
            PUSH(m->tour.budget->scope, m->descent, twin);
            edge = twin;
        }
        edge = at_origin ? edge_next(edge) : edge_previous(edge);
    }
    for (int32_t i = 0; i < m->descent.count; i++) {
        *node = cover_enter(c, *node, m->descent.items[i]);
        *sheet = homotopy_then(*sheet, homotopy_of_edge(c->walker.mesh, m->descent.items[i]));
    }
    m->descent.count = 0;
    return true;
}

/* The last position before the tour passes a node of the cover again. */
static int32_t end_of_branch(mover *m, int32_t position, int32_t node) {
    for (; position + 1 < m->tour.last; position++) {
        list_leg(m, position + 1);
        for (int32_t i = 0; i < m->nodes.count; i++) {
            if (m->nodes.items[i] == node) {
                return position;
            }
        }
    }
    return position;
}

void move_around_obstacle(mover *m, double allowed) {
    lifted_tour *t = &m->tour;
    cover *c = &t->own->configs.paths;
    int32_t position = list_random_leg(m);
    if (m->nodes.count < 2 || position == t->last) {
        return;
    }
    int32_t index = 1 + random_below(&m->random, m->nodes.count - 1), old = m->nodes.items[index],
            node = old;
    homotopy before = sheet_along_leg(m, position, index), after = before;
    if (!circle_obstacle(m, edge_into(m, index), random_below(&m->random, 2), &node, &after)) {
        return;
    }
    lift stop = t->stops[position].state;
    relift head = {position, homotopy_then(after, homotopy_reversed(before)),
                   cover_replay(c, (lift){stop.at, node}, c, (lift){stop.at, old}, stop).node, NULL,
                   false};
    if (lifted_tour_cost_to_moved(t, position - 1, position, &head) <
        LONGEST_OTHER_SIDE * t->stops[position].leg + allowed + t->penalty * t->overdraw) {
        try_segment(m, &head, end_of_branch(m, position, m->nodes.items[index - 1]), position - 1,
                    1, allowed);
    }
}

void moves_repair(mover *m, const tour_stop *admissible) {
    lifted_tour *t = &m->tour;
    t->penalty = 0;
    for (int32_t site = 1; site < t->last; site++) {
        int32_t at = t->positions[site];
        if (t->stops[at].overdraw == 0) {
            continue;
        }
        relift head =
            relift_to(t, at, admissible[site].sheet, admissible[site].state.node, NULL, false);
        heap_entry best = {INFINITY, at - 1};
        /* Once time is up, a goal changes only its state. */
        for (int tries = 0;
             tries < REPAIR_LEGS_TRIED && at <= t->last_movable && !budget_tick(t->budget);
             tries++) {
            int32_t before = random_below(&m->random, t->last_movable + 1);
            if (before != at && before + 1 != at) {
                double added = lifted_tour_cost_to_moved(t, before, at, &head) +
                               lifted_tour_cost_to_moved(t, before + 1, at, &head) -
                               t->stops[before + 1].leg;
                best = added < best.key ? (heap_entry){added, before} : best;
            }
        }
        try_segment(m, &head, at, best.item, 1, INFINITY);
    }
    t->overdraw = 0;
}
