#include "plan/search/spread.h"

#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/search/wrap_labels.h"

/* What is known of a node, and of the vertex that it adds. */
typedef struct way {
    double cable;       /* to the vertex */
    double to_obstacle; /* and on to the real obstacle there; the same for a point */
    int32_t cable_node; /* of the vertex */
    int32_t next_rival; /* through the same entry */
    int32_t next_visit; /* in the same triangle */
    bool is_beaten;     /* by a rival */
    bool breaks_wrap;
} way;

/* What a limit on wrap adds to that. */
typedef struct way_wrap {
    wrapping worst;
    double beaten_up_to; /* see wrap_labels_pass(); NAN until the vertex is a fork */
} way_wrap;

/* The ways to one tangent with the least cable, and room for one that falls out. */
typedef struct label_set {
    heap_entry best[LABELS_PER_TANGENT + 1];
    int32_t count;
} label_set;

/* Zero stands for none in the tables. As a node that is the root, which has no entry. */
struct spread {
    scope *scope;
    config_cover *configs;
    const mesh *mesh;
    double limit;
    wrapping most_wrap;
    ARRAY(way_wrap) wraps;   /* by node; empty without a limit */
    wrap_labels *by_wrap;    /* while it is set, only these drop a way */
    int32_t first_unweighed; /* the first node that a shorter cable alone may drop */
    bool has_target;
    vec target;
    heap open;
    ARRAY(way) ways; /* by node */
    ARRAY(label_set) labels;
    ARRAY(point) feet;
    int32_t *labels_of;   /* by tangent */
    int32_t *foot_of;     /* by corner */
    int32_t *first_rival; /* by half-edge: the nodes that enter by it, and that none has beaten */
    int32_t *first_visit; /* by triangle */
};

static const cover_node *node_at(const spread *s, int32_t node) {
    return &s->configs->paths.nodes.items[node];
}

static int32_t tangent_of(const spread *s, int32_t vertex) {
    const cover_node *v = node_at(s, vertex);
    return vertex == COVER_ROOT || v->corner >= s->mesh->convex_count
               ? NONE
               : tangent_for(s->mesh, v->corner, point_minus(v->at, node_at(s, v->held_by)->at));
}

static void offer_label(spread *s, int32_t tangent, heap_entry label) {
    if (s->labels_of[tangent] == 0) {
        s->labels_of[tangent] = s->labels.count;
        PUSH(s->scope, s->labels, (label_set){.count = 0});
    }
    label_set *c = &s->labels.items[s->labels_of[tangent]];
    int32_t rank = c->count < LABELS_PER_TANGENT ? c->count++ : LABELS_PER_TANGENT;
    for (; rank > 0 && label.key < c->best[rank - 1].key; rank--) {
        c->best[rank] = c->best[rank - 1];
    }
    c->best[rank] = label;
}

/* A disc's cable may pass beside the obstacle, so a way that is a little longer to it can still
 * be the shorter one further on. */
static bool has_lost_label(const spread *s, int32_t vertex) {
    int32_t tangent = tangent_of(s, vertex);
    if (tangent == NONE) {
        return false;
    }
    const label_set *c = &s->labels.items[s->labels_of[tangent]];
    for (int32_t rank = 0; rank < c->count; rank++) {
        if (c->best[rank].item == vertex) {
            return rank > 0 && c->best[rank].key >= c->best[0].key + s->configs->space->thickness;
        }
    }
    return true;
}

/* The point of the real obstacle that a grown corner stands off from. Not quite on it, where
 * rounding could put the point inside. */
static point foot_of(spread *s, int32_t index) {
    if (s->foot_of[index] == 0) {
        vec at = vec_of(s->mesh->corners[index].at), foot = at;
        if (index < s->mesh->convex_count) {
            foot = vec_minus(at, tangent_offset(s->configs->space->graph, 2 * index));
        } else {
            mesh_nearest_wall_point(s->configs->cables->walker.mesh, at,
                                    2 * s->configs->space->thickness, &foot);
        }
        s->foot_of[index] = s->feet.count;
        PUSH(s->scope, s->feet, point_nearest(vec_between(at, foot, 0.99)));
    }
    return s->feet.items[s->foot_of[index]];
}

/* A triangle is free, so a cable can be moved within it from any of its vertices. */
static lift cable_near(const spread *s, int32_t vertex, point to) {
    lift known = {node_at(s, vertex)->at, s->ways.items[vertex].cable_node};
    return cover_advance(s->configs->cables, known, to);
}

static lift vertex_cable(const spread *s, int32_t vertex) {
    return (lift){node_at(s, vertex)->at,
                  config_cover_is_disc(s->configs) ? s->ways.items[vertex].cable_node : vertex};
}

static void note_wrap(spread *s, int32_t vertex) {
    wrapping worst = cable_wrapping(s->configs, vertex_cable(s, vertex), 0);
    if (vertex != COVER_ROOT) {
        worst = wrapping_worst(worst, s->wraps.items[node_at(s, vertex)->held_by].worst);
    }
    PUSH(s->scope, s->wraps, (way_wrap){worst, NAN});
    s->ways.items[vertex].breaks_wrap = !wrapping_is_within(worst, s->most_wrap);
}

/* Notes the newest vertex, which shares a triangle with `neighbour`. */
static void note_vertex(spread *s, int32_t neighbour) {
    int32_t vertex = s->ways.count;
    const cover_node *v = node_at(s, vertex);
    way w = {.cable = v->distance, .to_obstacle = v->distance};
    if (config_cover_is_disc(s->configs)) {
        cover *cables = s->configs->cables;
        lift cable = cable_near(s, neighbour, v->at);
        lift drawn = cover_move(cables, cable, foot_of(s, v->corner));
        w.cable_node = cable.node;
        w.cable = cover_distance(cables, cable);
        w.to_obstacle = drawn.node == NONE ? w.cable : cover_distance(cables, drawn);
    }
    PUSH(s->scope, s->ways, w);
    if (s->wraps.count > 0) {
        note_wrap(s, vertex);
    }
    int32_t tangent = tangent_of(s, vertex);
    if (tangent != NONE && !LAST(s->ways).breaks_wrap) {
        offer_label(s, tangent, (heap_entry){w.to_obstacle, vertex});
    }
}

/* Along a node's entry the cable is at least this, plus the straight distance from its fork: it
 * lies within one thickness of the path there, which counts once on each side. A trapped cable, or
 * one from an anchor in a slot, may pass the root further off than that. */
static double cable_at_fork(const spread *s, const cover_node *node) {
    config_cover *c = s->configs;
    double cable = s->ways.items[node->fork].cable - 2 * c->space->thickness;
    return c->held != 0 ? lesser(cable, c->held + config_cable_bound(c, node->fork) -
                                            cable_bound_dip(c->space))
                        : cable;
}

/* The shortest way from one point to another that touches the segment from a to b. */
static double distance_via_segment(vec from, vec to, vec a, vec b) {
    vec along = vec_heading(a, b), u = vec_minus(from, a), v = vec_minus(to, a);
    double before = fabs(vec_cross(along, u)), after = fabs(vec_cross(along, v));
    double share = before > 0 ? before / (before + after) : 0;
    double at = vec_dot(along, vec_between(u, v, share));
    vec touch = vec_step(a, along, clamp(at, 0, vec_distance(a, b)));
    return vec_distance(from, touch) + vec_distance(touch, to);
}

/* A little less than the least cable on a node's entry, or through it to the target. */
static double key_of(const spread *s, int32_t index) {
    const cover_node *node = node_at(s, index);
    const int32_t *ends = node->ends;
    vec a = vec_of(node_at(s, ends[LEFT])->at), b = vec_of(node_at(s, ends[RIGHT])->at);
    vec fork = vec_of(node_at(s, node->fork)->at);
    double by_ends =
        (s->ways.items[ends[LEFT]].cable + s->ways.items[ends[RIGHT]].cable - vec_distance(a, b)) /
        2;
    if (!s->has_target) {
        return greater(by_ends, cable_at_fork(s, node) + distance_to_segment(fork, a, b));
    }
    /* A disc's cable may cut the corner at an end of the entry. */
    return greater(by_ends + distance_to_segment(s->target, a, b),
                   cable_at_fork(s, node) + distance_via_segment(fork, s->target, a, b)) -
           2 * s->configs->space->thickness;
}

/* The least by which a node's cable exceeds, on its entry, a line between two values at the ends.
 */
static double least_excess(const spread *s, const cover_node *node, const double ends[2]) {
    vec a = vec_of(node_at(s, node->ends[LEFT])->at), b = vec_of(node_at(s, node->ends[RIGHT])->at);
    vec along = vec_heading(a, b), fork = vec_of(node_at(s, node->fork)->at);
    double span = vec_distance(a, b), slope = (ends[RIGHT] - ends[LEFT]) / span;
    double aside = fabs(vec_cross(along, vec_minus(fork, a)));
    double at = vec_dot(along, vec_minus(fork, a)) +
                slope * aside / sqrt(greater(1 - slope * slope, 1e-18));
    at = clamp(fabs(slope) < 1 ? at : slope * span, 0, span);
    return cable_at_fork(s, node) + vec_distance(fork, vec_step(a, along, at)) - ends[LEFT] -
           slope * at;
}

/* Whether a way that crosses the entry in the other direction has less cable all along it. Being
 * convex, that cable is under the line between its ends. */
static bool is_beaten_from_ahead(const spread *s, const cover_node *node) {
    const way *ways = s->ways.items;
    for (int32_t rival = s->first_rival[node->back]; rival; rival = ways[rival].next_rival) {
        const int32_t *ends = node_at(s, rival)->ends;
        double other[2] = {ways[ends[RIGHT]].cable, ways[ends[LEFT]].cable};
        if (!ways[ends[LEFT]].breaks_wrap && !ways[ends[RIGHT]].breaks_wrap &&
            other[LEFT] < ways[node->ends[LEFT]].cable &&
            other[RIGHT] < ways[node->ends[RIGHT]].cable &&
            least_excess(s, node, other) > 2 * s->configs->space->thickness + ROUNDING) {
            return true;
        }
    }
    return false;
}

/* For two nodes with one entry. The cables of the first to the obstacles at its ends enclose free
 * space, so any cable of the second through the entry crosses one of them. If that one is the
 * shorter to its end, it is also the shorter to the crossing, and so to all that lies beyond. */
static bool beats(const spread *s, int32_t first, int32_t second) {
    const int32_t *own = node_at(s, first)->ends, *other = node_at(s, second)->ends;
    const way *ways = s->ways.items;
    return ways[own[LEFT]].to_obstacle < ways[other[LEFT]].to_obstacle - LENGTH_NOISE &&
           ways[own[RIGHT]].to_obstacle < ways[other[RIGHT]].to_obstacle - LENGTH_NOISE &&
           !ways[own[LEFT]].breaks_wrap && !ways[own[RIGHT]].breaks_wrap;
}

/* Returns false, and changes nothing else, if a rival beats the node. */
static bool join_rivals(spread *s, int32_t node) {
    way *ways = s->ways.items;
    int32_t *link = &s->first_rival[node_at(s, node)->entry];
    while (*link) {
        if (beats(s, *link, node)) {
            ways[node].is_beaten = true;
            return false;
        }
        if (beats(s, node, *link)) {
            ways[*link].is_beaten = true;
            *link = ways[*link].next_rival;
        } else {
            link = &ways[*link].next_rival;
        }
    }
    *link = node;
    return true;
}

/* Whether other ways to a node's fork beat this one in all directions that lead through its entry.
 */
static bool is_beaten_by_wrap(spread *s, const cover_node *node) {
    int32_t tangent = tangent_of(s, node->fork);
    if (tangent == NONE) {
        return false;
    }
    double *up_to = &s->wraps.items[node->fork].beaten_up_to;
    if (isnan(*up_to)) {
        *up_to = wrap_labels_pass(s->by_wrap, tangent, vertex_cable(s, node->fork), 0);
    }
    for (int side = LEFT; side <= RIGHT; side++) {
        int32_t next = node->ends[side];
        while (next != node->fork && node_at(s, next)->held_by != node->fork) {
            next = node_at(s, next)->held_by;
        }
        if (next != node->fork &&
            !wrap_labels_beat(s->by_wrap, tangent, *up_to, node_at(s, next)->at)) {
            return false;
        }
    }
    return true;
}

static bool is_worth_entering(spread *s, int32_t node) {
    int32_t fork = node_at(s, node)->fork;
    return !s->ways.items[fork].breaks_wrap &&
           (s->by_wrap || (!has_lost_label(s, fork) && join_rivals(s, node)));
}

bool spread_is_dominated(const spread *s, int32_t node) {
    return node >= s->first_unweighed &&
           (s->ways.items[node].is_beaten || has_lost_label(s, node_at(s, node)->fork) ||
            is_beaten_from_ahead(s, node_at(s, node)));
}

static void enter_neighbours(spread *s, int32_t node) {
    cover *c = &s->configs->paths;
    int32_t triangle = cover_triangle(c, node);
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int32_t beyond = mesh_twin(s->mesh, edge);
        if (beyond != NONE && beyond != node_at(s, node)->back) {
            int32_t child = cover_enter(c, node, beyond);
            note_vertex(s, node_at(s, child)->ends[LEFT]);
            double key = key_of(s, child);
            if (key < s->limit && is_worth_entering(s, child)) {
                heap_push(s->scope, &s->open, key, child);
            }
        }
    }
}

spread *spread_open(scope *memory, config_cover *configs, spread_options options) {
    const mesh *m = configs->space->mesh;
    spread *s = NEW(memory, spread, 1);
    *s = (spread){.scope = memory,
                  .configs = configs,
                  .mesh = m,
                  .limit = options.limit,
                  .most_wrap = options.most_wrap,
                  .first_unweighed = options.weighs_wrap ? INT32_MAX : COVER_ROOT + 1,
                  .labels_of = NEW_ZEROED(memory, int32_t, 2 * m->convex_count),
                  .foot_of = NEW_ZEROED(memory, int32_t, m->corner_count),
                  .first_rival = NEW_ZEROED(memory, int32_t, 3 * m->triangle_count),
                  .first_visit = NEW_ZEROED(memory, int32_t, m->triangle_count)};
    PUSH(memory, s->labels, (label_set){.count = 0});
    PUSH(memory, s->feet, (point){0, 0});
    PUSH(memory, s->ways,
         (way){configs->root_length, configs->root_length, .cable_node = configs->root_cable.node});
    if (!wrapping_is_within(ANY_WRAP, options.most_wrap)) {
        note_wrap(s, COVER_ROOT);
    }
    s->by_wrap = options.weighs_wrap ? wrap_labels_open(memory, configs, options.most_wrap) : NULL;
    while (s->ways.count < configs->paths.nodes.count) {
        note_vertex(s, COVER_ROOT);
    }
    enter_neighbours(s, COVER_ROOT);
    return s;
}

/* Returns NONE if the first in the queue was dominated. */
static int32_t visit_first(spread *s, planner *p) {
    planner_check_time(p);
    int32_t node = heap_pop(&s->open).item;
    if (s->by_wrap ? is_beaten_by_wrap(s, node_at(s, node)) : spread_is_dominated(s, node)) {
        return NONE;
    }
    if (s->by_wrap && s->ways.count > WRAP_SPREAD_NODES) {
        s->by_wrap = NULL;
        s->first_unweighed = s->ways.count;
    }
    int32_t *first = &s->first_visit[cover_triangle(&s->configs->paths, node)];
    s->ways.items[node].next_visit = *first;
    *first = node;
    enter_neighbours(s, node);
    return node;
}

int32_t spread_next(spread *s, planner *p) {
    int32_t node = NONE;
    while (node == NONE && s->open.count > 0) {
        node = visit_first(s, p);
    }
    return node;
}

double spread_vertex_cable(const spread *s, int32_t vertex) {
    return s->ways.items[vertex].cable;
}

double spread_cable(const spread *s, lift state) {
    /* Each node is a vertex of its own triangle, or in it if it is the root. */
    return cover_distance(s->configs->cables, config_cover_is_disc(s->configs)
                                                  ? cable_near(s, state.node, state.at)
                                                  : state);
}

wrapping spread_vertex_wrapping(const spread *s, int32_t vertex) {
    return s->wraps.items[vertex].worst;
}

wrapping spread_wrapping(const spread *s, lift state) {
    if (!config_cover_is_disc(s->configs)) {
        return cable_wrapping(s->configs, state, 1);
    }
    return wrapping_worst(cable_wrapping(s->configs, cable_near(s, state.node, state.at), 1),
                          s->wraps.items[cover_holder(&s->configs->paths, state)].worst);
}

bool spread_weighs_wrap(const spread *s) {
    return s->by_wrap != NULL;
}

static void aim_at(spread *s, point target) {
    s->has_target = true;
    s->target = vec_of(target);
    int32_t count = s->open.count;
    s->open.count = 0;
    for (int32_t i = 0; i < count; i++) { /* a push only writes up to the place just read */
        int32_t node = s->open.items[i].item;
        if (!s->ways.items[node].is_beaten) {
            heap_push(s->scope, &s->open, key_of(s, node), node);
        }
    }
}

static void offer_arrival(const spread *s, lift state, heap_entry *best) {
    double cable = spread_cable(s, state);
    *best = cable < best->key ? (heap_entry){cable, state.node} : *best;
}

lift spread_to(planner *p, place target) {
    if (!p->aids.from_home) {
        config_cover *own = NEW(p->scope, config_cover, 1);
        config_cover_open_like(own, p->scope, &p->configs);
        p->aids.from_home = spread_open(p->scope, own, (spread_options){INFINITY, ANY_WRAP, false});
    }
    spread *s = p->aids.from_home;
    const cover *c = &s->configs->paths;
    heap_entry best = {INFINITY, NONE};
    if (target.triangle == c->root.triangle) {
        offer_arrival(s, (lift){target.at, COVER_ROOT}, &best);
    }
    for (int32_t n = s->first_visit[target.triangle]; n; n = s->ways.items[n].next_visit) {
        offer_arrival(s, (lift){target.at, n}, &best);
    }
    aim_at(s, target.at);
    while (heap_least(&s->open) < best.key) {
        int32_t node = visit_first(s, p);
        if (node != NONE && cover_triangle(c, node) == target.triangle) {
            offer_arrival(s, (lift){target.at, node}, &best);
        }
    }
    if (best.item == NONE) {
        scope_fail(p->scope, TETHER_INTERNAL, "",
                   "No way was found to a connected place. Please report this request.");
    }
    cover *paths = &p->configs.paths;
    return cover_replay(paths, cover_origin(paths), c, cover_origin(c),
                        (lift){target.at, best.item});
}
