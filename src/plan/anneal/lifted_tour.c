#include "plan/anneal/lifted_tour.h"

#include "geometry/turning.h"
#include "plan/anneal/planner_copy.h"
#include "plan/anneal/tuning.h"
#include "plan/core/steps.h"
#include "plan/zones/zoned_leg.h"

#include <stdlib.h>
#include <string.h>

void lifted_tour_open(lifted_tour *t, const planner *p, budget *b, const neighbours *n,
                      int32_t last_movable, tied_sites ties) {
    scope *s = b->scope;
    int32_t count = n->site_count, slots = 1 << 14;
    while (slots < MAX_REMEMBERED_LEGS && slots < count * LEGS_REMEMBERED_PER_SITE) {
        slots *= 2;
    }
    *t = (lifted_tour){.shared = p,
                       .budget = b,
                       .neighbours = n,
                       .ties = ties,
                       .stops = NEW(s, tour_stop, count),
                       .spare = NEW(s, tour_stop, count),
                       .positions = NEW(s, int32_t, count),
                       .last = count - 1,
                       .last_movable = last_movable,
                       .has_open_end = n->sites[count - 1].triangle == NONE,
                       .memory = NEW_ZEROED(s, remembered, slots),
                       .memory_mask = (uint64_t)slots - 1};
}

/* INFINITY if the state is not admissible for another reason. */
static double overdraw_at(lifted_tour *t, lift state) {
    planner *own = t->own;
    if (planner_admits(own, state)) {
        return 0;
    }
    double overdraw = config_paid_out(&own->configs, state) - own->limit;
    return overdraw > 0 ? overdraw + LENGTH_NOISE : INFINITY;
}

/* The first end of a line answers for what lies between the two. Sites are numbered as the
 * positions are, so tied_side() tells their ends apart too. */
static double overdraw_of_site(lifted_tour *t, int32_t site, lift state) {
    double most = overdraw_at(t, state);
    const point_list *line = tied_side(t, site) > 0 ? &t->ties.lines[site / 2] : NULL;
    for (int32_t i = 1; line && i < line->count && most < INFINITY; i++) {
        if (!planner_limits_only_length(t->own) &&
            !step_keeps_rules(t->own, config_cable(&t->own->configs, state), line->items[i])) {
            return INFINITY;
        }
        if (i + 1 < line->count) {
            state = cover_advance(&t->own->configs.paths, state, line->items[i]);
            most = greater(most, overdraw_at(t, state));
        }
    }
    return most;
}

void lifted_tour_load(lifted_tour *t, const tour_record *r) {
    if (t->own) {
        scope_close(t->own->scope);
    }
    t->own = planner_copy(t->shared, t->budget);
    t->own->limit -= t->reserve;
    t->path = (point_list){0};
    lift *states = NEW(t->own->scope, lift, t->last + 1);
    tour_record_read(r, &t->own->configs.paths, t->neighbours->sites, states);
    homotopy sheet = HOMOTOPY_TRIVIAL;
    t->length = t->overdraw = 0;
    for (int32_t i = 0, done = 0; i <= t->last; i++) {
        while (done < r->edge_counts.items[i]) {
            sheet =
                homotopy_then(sheet, homotopy_of_edge(t->own->space->mesh, r->edges.items[done++]));
        }
        t->stops[i] = (tour_stop){r->sites.items[i], states[i], sheet, 0, 0};
        t->stops[i].overdraw =
            i > 0 && i < t->last ? overdraw_of_site(t, r->sites.items[i], states[i]) : 0;
        t->overdraw += t->stops[i].overdraw;
        t->stops[i].leg = i > 0 ? lifted_tour_cost(t, i - 1, i) : 0;
        t->positions[t->stops[i].site] = i;
        t->length += t->stops[i].leg;
    }
}

void lifted_tour_save(const lifted_tour *t, scope *s, tour_record *r) {
    int32_t *sites = NEW(s, int32_t, t->last + 1);
    lift *states = NEW(s, lift, t->last + 1);
    for (int32_t i = 0; i <= t->last; i++) {
        sites[i] = t->stops[i].site;
        states[i] = t->stops[i].state;
    }
    tour_record_write(s, r, &t->own->configs.paths, sites, states, t->last + 1);
    r->length = t->length;
    scope_free(s, sites);
    scope_free(s, states);
}

/* Follows the head's approach, if that has not been done, and returns its new lift. */
static lift lift_of_head(lifted_tour *t, relift *head) {
    cover *c = &t->own->configs.paths;
    const approach *at = head->approach, *all = at ? t->neighbours->of[at->site].approaches : NULL;
    for (; at && at->nearer != NONE; at = &all[at->nearer]) {
        if (head->is_outwards) {
            PUSH(t->budget->scope, t->descent, at->edge);
        } else {
            head->node = cover_enter(c, head->node, mesh_twin(c->walker.mesh, at->edge));
        }
    }
    while (t->descent.count > 0) {
        head->node = cover_enter(c, head->node, t->descent.items[--t->descent.count]);
    }
    head->approach = NULL;
    return (lift){t->stops[head->position].state.at, head->node};
}

/* The way that a robot faces as it leaves its line at a site, or none. */
static vec outward(const lifted_tour *t, int32_t site) {
    int32_t side = tied_side(t, site);
    if (side == 0) {
        return (vec){0, 0};
    }
    const point_list *line = &t->ties.lines[(site - 1) / 2];
    const point *end = side > 0 ? line->items : &LAST(*line);
    return vec_of(point_minus(*end, end[side]));
}

static double measure_leg(lifted_tour *t, const tour_stop *a, int32_t site, lift to) {
    if (tied_side(t, a->site) != 0 && a->site + tied_side(t, a->site) == site) {
        return 0;
    }
    if (t->ties.turn_cost == 0 && !t->own->zones) {
        return planner_shorten(t->own, a->state, to);
    }
    t->path.count = 0;
    PUSH(t->own->scope, t->path, a->state.at);
    double length = zoned_leg_on_any_sheet(t->own, a->state, to, &t->path);
    return length + t->ties.turn_cost * polyline_turning(outward(t, a->site), t->path.items,
                                                         t->path.count,
                                                         vec_minus((vec){0, 0}, outward(t, site)));
}

/* The leg between two stops, with `b` carried along with `head` unless that is NULL. It is
 * remembered under its sites and its homotopy class. */
static double cost(lifted_tour *t, const tour_stop *a, const tour_stop *b, relift *head) {
    if (a->state.node == NONE || b->state.node == NONE) {
        return 0;
    }
    homotopy far = head ? homotopy_then(head->deck, b->sheet) : b->sheet;
    homotopy way = homotopy_then(homotopy_reversed(a->sheet), far);
    uint64_t key =
        a->site < b->site
            ? homotopy_hash(way, (uint64_t)a->site << 32 | (uint32_t)b->site)
            : homotopy_hash(homotopy_reversed(way), (uint64_t)b->site << 32 | (uint32_t)a->site);
    remembered *slot = &t->memory[key & t->memory_mask];
    if (slot->key != key) {
        cover *c = &t->own->configs.paths;
        lift to = head ? cover_replay(c, lift_of_head(t, head), c, t->stops[head->position].state,
                                      b->state)
                       : b->state;
        *slot = (remembered){key, measure_leg(t, a, b->site, to)};
    }
    return slot->value;
}

double lifted_tour_cost(lifted_tour *t, int32_t a, int32_t b) {
    return cost(t, &t->stops[a], &t->stops[b], NULL);
}

double lifted_tour_cost_to_moved(lifted_tour *t, int32_t fixed, int32_t moved, relift *head) {
    return cost(t, &t->stops[fixed], &t->stops[moved],
                homotopy_equal(head->deck, HOMOTOPY_TRIVIAL) ? NULL : head);
}

static double straight(const lifted_tour *t, int32_t a, int32_t b) {
    lift from = t->stops[a].state, to = t->stops[b].state;
    return from.node == NONE || to.node == NONE ? 0 : point_distance(from.at, to.at);
}

/* The slot for a state's overdraw. It holds that state's only if it has the key. */
static remembered *admissibility(const lifted_tour *t, int32_t site, homotopy sheet,
                                 uint64_t *key) {
    *key = homotopy_hash(sheet, (uint64_t)site << 32 | (uint32_t)site);
    return &t->memory[*key & t->memory_mask];
}

static double overdraw_of(const lifted_tour *t, const tour_move *m) {
    double sum = 0;
    for (int32_t i = m->first; i <= m->last && t->overdraw > LENGTH_NOISE / 2; i++) {
        sum += t->stops[i].overdraw;
    }
    return sum;
}

/* Lifts the segment anew into `spare`, from the head outwards. False if its overdraw would be over
 * `most`. */
static bool relift_segment(lifted_tour *t, const tour_move *m, double most) {
    uint64_t key = 0;
    double known = 0, overdraw = 0;
    for (int32_t i = m->first; i <= m->last; i++) {
        t->spare[i] = t->stops[i];
        t->spare[i].sheet = homotopy_then(m->head->deck, t->stops[i].sheet);
        const remembered *slot = admissibility(t, t->spare[i].site, t->spare[i].sheet, &key);
        known += slot->key == key ? slot->value : 0;
        if (known > most) {
            return false;
        }
    }
    cover *c = &t->own->configs.paths;
    int32_t head = m->head->position;
    for (int32_t step = 1; step >= -1; step -= 2) {
        for (int32_t i = step > 0 ? head : head - 1; i >= m->first && i <= m->last; i += step) {
            tour_stop *stop = &t->spare[i];
            stop->state = i == head ? lift_of_head(t, m->head)
                                    : cover_replay(c, stop[-step].state, c,
                                                   t->stops[i - step].state, t->stops[i].state);
            remembered *slot = admissibility(t, stop->site, stop->sheet, &key);
            if (slot->key != key) {
                *slot = (remembered){key, overdraw_of_site(t, stop->site, stop->state)};
            }
            stop->overdraw = slot->value;
            overdraw += slot->value;
            if (overdraw > most) {
                return false;
            }
        }
    }
    t->overdraw += overdraw - overdraw_of(t, m);
    memcpy(t->stops + m->first, t->spare + m->first,
           (size_t)(m->last - m->first + 1) * sizeof *t->stops);
    return true;
}

/* The four legs that a move adds: across the gap that the segment leaves, between the segment's old
 * ends, and from its head and its tail to the rest of the tour. */
typedef struct new_legs {
    double gap, cycle, head, tail;
} new_legs;

static double sum_of(const new_legs *legs) {
    return legs->gap + legs->cycle + legs->head + legs->tail;
}

/* Writes the segment to `spare` in its new order, and then to its place after `before`. */
static void rearrange(lifted_tour *t, const tour_move *m, int32_t before, new_legs legs) {
    tour_stop *stops = t->stops;
    int32_t count = m->last - m->first + 1, head = m->head->position;
    int32_t at = m->side > 0 ? head : m->tail, end = m->side > 0 ? m->tail : head;
    bool is_forwards = count == 2 ? at == m->first : (at == m->first ? m->last : at - 1) == end;
    stops[m->first].leg = legs.cycle;
    for (int32_t i = 0, previous = at; i < count; i++) {
        t->spare[i] = stops[at];
        t->spare[i].leg = is_forwards ? stops[at].leg : stops[previous].leg;
        previous = at;
        at =
            is_forwards ? (at == m->last ? m->first : at + 1) : (at == m->first ? m->last : at - 1);
    }
    stops[m->last + 1].leg = legs.gap;
    int32_t into = before < m->first ? before + 1 : before + 1 - count;
    if (before < m->first) {
        memmove(stops + into + count, stops + into, (size_t)(m->first - into) * sizeof *stops);
    } else {
        memmove(stops + m->first, stops + m->last + 1, (size_t)(before - m->last) * sizeof *stops);
    }
    memcpy(stops + into, t->spare, (size_t)count * sizeof *stops);
    stops[into].leg = m->side > 0 ? legs.head : legs.tail;
    stops[into + count].leg = m->side > 0 ? legs.tail : legs.head;
    for (int32_t i = into < m->first ? into : m->first; i <= before || i <= m->last; i++) {
        t->positions[stops[i].site] = i;
    }
}

static bool is_between(int32_t position, int32_t first, int32_t last) {
    return position >= first && position <= last;
}

/* `before` is the position that the segment comes to follow. */
static bool is_allowed(const lifted_tour *t, const tour_move *m, int32_t before) {
    int32_t leading = m->side > 0 ? m->head->position : m->tail,
            trailing = m->head->position + m->tail - leading;
    bool reopens = abs(leading - trailing) != m->last - m->first;
    if (tied_side(t, m->first) < 0 || tied_side(t, m->last) > 0 || tied_side(t, before) > 0 ||
        (reopens && tied_side(t, leading) == trailing - leading)) {
        return false;
    }
    if (before == m->first - 1 && leading == m->first && trailing == m->last) {
        return !homotopy_equal(m->head->deck, HOMOTOPY_TRIVIAL);
    }
    return m->last <= t->last_movable && is_between(before, 0, t->last_movable);
}

/* Straight distances stand in for the new legs at first, and are replaced one at a time, so most
 * moves are refused early. Returns the sum, or at least `room`. */
static double measure(lifted_tour *t, const tour_move *m, int32_t far, double room,
                      new_legs *legs) {
    int32_t head = m->head->position;
    bool leaves_gap = abs(far - m->beside) == 1,
         reopens = abs(head - m->tail) != m->last - m->first;
    *legs = (new_legs){leaves_gap ? straight(t, m->first - 1, m->last + 1) : 0,
                       reopens ? straight(t, m->first, m->last) : 0, straight(t, m->beside, head),
                       straight(t, far, m->tail)};
    if (sum_of(legs) < room) {
        legs->head = lifted_tour_cost_to_moved(t, m->beside, head, m->head);
    }
    if (sum_of(legs) < room) {
        legs->gap = leaves_gap ? lifted_tour_cost(t, m->first - 1, m->last + 1) : 0;
        legs->cycle = reopens ? lifted_tour_cost(t, m->first, m->last) : 0;
    }
    if (sum_of(legs) < room) {
        legs->tail = lifted_tour_cost_to_moved(t, far, m->tail, m->head);
    }
    return sum_of(legs);
}

bool lifted_tour_try(lifted_tour *t, tour_move m, double allowed) {
    ASSERT(m.first >= 1 && m.last < t->last);
    const tour_stop *stops = t->stops;
    int32_t head = m.head->position, far = m.beside + m.side;
    bool is_in_place = is_between(far, m.first, m.last);
    far += is_in_place ? m.side * (m.last - m.first + 1) : 0;
    int32_t before = m.side > 0 ? m.beside : far;
    if (is_between(m.beside, m.first, m.last) || !is_allowed(t, &m, before)) {
        return false;
    }
    double removed =
        stops[m.first].leg + stops[m.last + 1].leg + (is_in_place ? 0 : stops[before + 1].leg);
    removed +=
        abs(head - m.tail) == m.last - m.first ? 0 : stops[head > m.tail ? head : m.tail].leg;
    bool keeps_sheet = homotopy_equal(m.head->deck, HOMOTOPY_TRIVIAL);
    double room = allowed + removed + (keeps_sheet ? 0 : t->penalty * overdraw_of(t, &m));
    new_legs legs;
    double added = measure(t, &m, far, room, &legs);
    if (added >= room ||
        (!keeps_sheet &&
         !relift_segment(t, &m, t->penalty > 0 ? (room - added) / t->penalty : 0))) {
        return false;
    }
    t->length += added - removed;
    t->moves_made++;
    rearrange(t, &m, before, legs);
    return true;
}
