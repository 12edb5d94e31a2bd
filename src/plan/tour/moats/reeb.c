#include "plan/tour/moats/reeb.h"

#include "base/sort.h"

typedef struct sweep {
    scope *scope;
    const contact *contacts;
    int32_t *first_end, *next_end; /* each piece's ends of contacts; end 2c + k is on side k of c */
    bool *is_open;                 /* by contact */
    int32_t *parts;                /* by piece: its part of the front, or NONE before it has one */
    index_list part_nodes;         /* the latest node of each part */
    index_list part_sizes;
    reeb_graph out;
    reeb_node now; /* the event in hand */
    int32_t *marks, mark;
    index_list sides[2];
} sweep;

static int32_t add_node(sweep *w) {
    PUSH(w->scope, w->out.nodes, w->now);
    return w->out.graph.node_count++;
}

static int32_t add_part(sweep *w, int32_t node, int32_t size) {
    PUSH(w->scope, w->part_nodes, node);
    PUSH(w->scope, w->part_sizes, size);
    return w->part_nodes.count - 1;
}

/* Leads a part's edge up to a node. */
static void extend(sweep *w, int32_t part, int32_t node) {
    int32_t *latest = &w->part_nodes.items[part];
    PUSH(w->scope, w->out.graph.edges,
         (steiner_edge){{*latest, node}, w->now.level - w->out.nodes.items[*latest].level});
    *latest = node;
}

static void begin_side(sweep *w, int side, int32_t own) {
    w->sides[side].count = 0;
    w->marks[own] = w->mark + side;
    PUSH(w->scope, w->sides[side], own);
}

/* One step of a breadth-first search. Returns whether it met the other side's. */
static bool widen_side(sweep *w, int side, int32_t index) {
    for (int32_t end = w->first_end[w->sides[side].items[index]]; end != NONE;
         end = w->next_end[end]) {
        int32_t other = w->contacts[end / 2].pieces[!(end % 2)];
        if (w->is_open[end / 2] && w->marks[other] != w->mark + side) {
            if (w->marks[other] == w->mark + !side) {
                return true;
            }
            w->marks[other] = w->mark + side;
            PUSH(w->scope, w->sides[side], other);
        }
    }
    return false;
}

static void move_side(sweep *w, int side, int32_t part) {
    for (int32_t i = 0; i < w->sides[side].count; i++) {
        w->parts[w->sides[side].items[i]] = part;
    }
}

static int32_t part_of(sweep *w, int32_t own) {
    if (w->parts[own] == NONE) {
        w->parts[own] = add_part(w, add_node(w), 1);
    }
    return w->parts[own];
}

static void open_contact(sweep *w, int32_t index) {
    const int32_t *pieces = w->contacts[index].pieces;
    int32_t parts[2] = {part_of(w, pieces[0]), part_of(w, pieces[1])};
    if (parts[0] != parts[1]) {
        int small = w->part_sizes.items[parts[1]] < w->part_sizes.items[parts[0]];
        int32_t node = add_node(w);
        extend(w, parts[0], node);
        extend(w, parts[1], node);
        w->mark += 2;
        begin_side(w, 0, pieces[small]);
        for (int32_t i = 0; i < w->sides[0].count; i++) {
            widen_side(w, 0, i);
        }
        move_side(w, 0, parts[!small]);
        w->part_sizes.items[parts[!small]] += w->sides[0].count;
    }
    w->is_open[index] = true;
}

/* Searches from both pieces in turn, so a split costs only its smaller side (Even and Shiloach,
 * 1981). */
static void close_contact(sweep *w, int32_t index) {
    const int32_t *pieces = w->contacts[index].pieces;
    w->is_open[index] = false;
    w->mark += 2;
    begin_side(w, 0, pieces[0]);
    begin_side(w, 1, pieces[1]);
    int32_t step = 0;
    for (; step / 2 < w->sides[step % 2].count; step++) {
        if (widen_side(w, step % 2, step / 2)) {
            return;
        }
    }
    int32_t part = w->parts[pieces[0]], node = add_node(w), size = w->sides[step % 2].count;
    extend(w, part, node);
    w->part_sizes.items[part] -= size;
    move_side(w, step % 2, add_part(w, node, size));
}

static sweep sweep_open(scope *s, const wavefront *front) {
    int32_t ends = 2 * front->contacts.count, pieces = front->pieces.count;
    sweep w = {s,
               front->contacts.items,
               NEW(s, int32_t, pieces),
               NEW(s, int32_t, ends),
               NEW_ZEROED(s, bool, ends / 2),
               NEW(s, int32_t, pieces),
               .marks = NEW_ZEROED(s, int32_t, pieces)};
    for (int32_t i = 0; i < pieces; i++) {
        w.first_end[i] = w.parts[i] = NONE;
    }
    for (int32_t end = 0; end < ends; end++) {
        int32_t *first = &w.first_end[w.contacts[end / 2].pieces[end % 2]];
        w.next_end[end] = *first;
        *first = end;
    }
    return w;
}

/* The events are each contact's opening, each site, and each contact's closing. Contacts are
 * widened to whole units, and by one more against rounding. */
static uint32_t *event_levels(scope *s, const wavefront *front, double top) {
    int32_t contacts = front->contacts.count;
    uint32_t *levels = NEW(s, uint32_t, 2 * contacts + front->site_count);
    for (int32_t i = 0; i < contacts; i++) {
        levels[i] = (uint32_t)clamp(front->contacts.items[i].from - 1, 0, top);
        levels[contacts + front->site_count + i] =
            (uint32_t)lesser(front->contacts.items[i].to + 2, top);
    }
    for (int32_t i = 0; i < front->site_count; i++) {
        levels[contacts + i] = (uint32_t)lesser(front->sites[i].level, top);
    }
    return levels;
}

/* Above the top, any part that is still growing may meet any other. */
static void join_at_top(sweep *w, const wavefront *front, double top) {
    w->now = (reeb_node){top, {NONE, NONE}};
    int32_t summit = add_node(w);
    for (int32_t i = 0; i < front->pieces.count; i++) {
        int32_t part = w->parts[i];
        if (part != NONE && front->pieces.items[i].highest + 2 >= top &&
            w->part_nodes.items[part] != summit) {
            extend(w, part, summit);
        }
    }
}

reeb_graph reeb_build(scope *s, budget *b, const wavefront *front) {
    sweep w = sweep_open(s, front);
    int32_t contacts = front->contacts.count, first_closing = contacts + front->site_count;
    double top = floor(lesser(front->top, UINT32_MAX));
    const uint32_t *levels = event_levels(s, front, top);
    const int32_t *events = sort_order(s, levels, first_closing + contacts);
    for (int32_t i = 0; i < first_closing + contacts && levels[events[i]] < top; i++) {
        int32_t event = events[i];
        if (budget_tick(b)) {
            top = levels[event];
            break;
        }
        if (event >= contacts && event < first_closing) {
            int32_t own = front->sites[event - contacts].piece,
                    site = front->pieces.items[own].site;
            w.now = (reeb_node){levels[event], {site, site}};
            int32_t part = part_of(&w, own);
            extend(&w, part, add_node(&w));
            PUSH(s, w.out.graph.terminals, w.part_nodes.items[part]);
            continue;
        }
        int32_t index = event < contacts ? event : event - first_closing;
        const int32_t *pair = w.contacts[index].pieces;
        w.now = (reeb_node){levels[event],
                            {front->pieces.items[pair[0]].site, front->pieces.items[pair[1]].site}};
        (event < contacts ? open_contact : close_contact)(&w, index);
    }
    join_at_top(&w, front, top);
    return w.out;
}
