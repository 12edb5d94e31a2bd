#include "gtsp/steiner.h"

#include "base/heap.h"

/* Arc 2e + k leads into end k of edge e. */
typedef struct digraph {
    int32_t *first_in; /* by node */
    int32_t *next_in;  /* by arc */
    int32_t *degrees;
    bool *is_terminal;
    steiner_edge *edges;
    int32_t *stands_for; /* by edge: the one that its chain has become */
} digraph;

static int32_t tail_of(const digraph *g, int32_t arc) {
    return g->edges[arc / 2].ends[!(arc % 2)];
}

static void link_arcs(digraph *g, int32_t node_count, int32_t edge_count) {
    for (int32_t node = 0; node < node_count; node++) {
        g->first_in[node] = NONE;
        g->degrees[node] = 0;
    }
    for (int32_t arc = 0; arc < 2 * edge_count; arc++) {
        int32_t head = g->edges[arc / 2].ends[arc % 2];
        if (head != NONE) {
            g->next_in[arc] = g->first_in[head];
            g->first_in[head] = arc;
            g->degrees[head]++;
        }
    }
}

static int32_t live_arc(const digraph *g, int32_t arc) {
    while (g->edges[arc / 2].ends[0] == NONE) {
        arc = g->next_in[arc];
    }
    return arc;
}

/* Removes the branches without terminals, and makes each chain one edge. The ends of a removed edge
 * are NONE. */
static void reduce(digraph *g, int32_t node_count, int32_t edge_count) {
    for (int32_t edge = 0; edge < edge_count; edge++) {
        g->stands_for[edge] = edge;
    }
    link_arcs(g, node_count, edge_count);
    for (int32_t first = 0; first < node_count; first++) {
        for (int32_t node = first; g->degrees[node] == 1 && !g->is_terminal[node];) {
            int32_t arc = live_arc(g, g->first_in[node]);
            g->degrees[node] = 0;
            node = tail_of(g, arc);
            g->degrees[node]--;
            g->edges[arc / 2].ends[0] = g->edges[arc / 2].ends[1] = NONE;
        }
    }
    link_arcs(g, node_count, edge_count);
    for (int32_t arc = 0; arc < 2 * edge_count; arc++) {
        steiner_edge *e = &g->edges[arc / 2];
        int32_t *head = &e->ends[arc % 2];
        for (int32_t came_by = arc; *head != NONE && *head != tail_of(g, arc) &&
                                    g->degrees[*head] == 2 && !g->is_terminal[*head];) {
            int32_t onward =
                g->first_in[*head] == came_by ? g->next_in[came_by] : g->first_in[*head];
            steiner_edge *joined = &g->edges[onward / 2];
            if (joined->ends[0] == NONE) {
                break;
            }
            e->length += joined->length;
            g->stands_for[onward / 2] = arc / 2;
            *head = tail_of(g, onward);
            joined->ends[0] = joined->ends[1] = NONE;
            came_by = onward ^ 1;
        }
    }
    link_arcs(g, node_count, edge_count);
}

typedef struct ascent {
    scope *scope;
    digraph graph;
    double *slack;   /* by arc: its length, less the cuts that it is in */
    int32_t *seen;   /* by node: the search that last came to it */
    bool *is_active; /* a terminal whose cut can still grow, or the root */
    int32_t searches;
    index_list inside, cut;
} ascent;

/* The arcs into the set of nodes that reach a terminal without slack. False if it holds another
 * active one, which then grows for both. */
static bool find_cut(ascent *a, int32_t terminal) {
    const digraph *g = &a->graph;
    a->inside.count = a->cut.count = 0;
    a->seen[terminal] = ++a->searches;
    PUSH(a->scope, a->inside, terminal);
    for (int32_t i = 0; i < a->inside.count; i++) {
        for (int32_t arc = g->first_in[a->inside.items[i]]; arc != NONE; arc = g->next_in[arc]) {
            int32_t tail = tail_of(g, arc);
            if (a->seen[tail] == a->searches) {
                continue;
            }
            if (a->slack[arc] > 0) {
                PUSH(a->scope, a->cut, arc);
            } else if (a->is_active[tail]) {
                return false;
            } else {
                a->seen[tail] = a->searches;
                PUSH(a->scope, a->inside, tail);
            }
        }
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < a->cut.count; i++) {
        a->cut.items[kept] = a->cut.items[i];
        kept += a->seen[tail_of(g, a->cut.items[i])] != a->searches;
    }
    a->cut.count = kept;
    return kept > 0;
}

static double raise_cut(ascent *a) {
    double least = INFINITY;
    for (int32_t i = 0; i < a->cut.count; i++) {
        least = lesser(least, a->slack[a->cut.items[i]]);
    }
    for (int32_t i = 0; i < a->cut.count; i++) {
        a->slack[a->cut.items[i]] -= least;
    }
    return least;
}

/* Grows a tree from the root along arcs without slack, shortest first, and keeps its ways to the
 * terminals. */
static void find_tree(ascent *a, const steiner_problem *problem, bool *in_tree) {
    const digraph *g = &a->graph;
    int32_t *arcs_in = NEW(a->scope, int32_t, problem->node_count),
            root = problem->terminals.items[0];
    heap open = {0};
    a->searches++;
    for (int32_t node = root; node != NONE;) {
        a->seen[node] = a->searches;
        for (int32_t arc = g->first_in[node]; arc != NONE; arc = g->next_in[arc]) {
            if (a->slack[arc ^ 1] == 0) {
                heap_push(a->scope, &open, g->edges[arc / 2].length, arc ^ 1);
            }
        }
        for (node = NONE; node == NONE && open.count > 0;) {
            int32_t arc = heap_pop(&open).item, head = tail_of(g, arc ^ 1);
            if (a->seen[head] != a->searches) {
                arcs_in[head] = arc;
                node = head;
            }
        }
    }
    for (int32_t i = 1; i < problem->terminals.count; i++) {
        for (int32_t node = problem->terminals.items[i];
             node != root && a->seen[node] == a->searches && !in_tree[arcs_in[node] / 2];
             node = tail_of(g, arcs_in[node])) {
            in_tree[arcs_in[node] / 2] = true;
        }
    }
    for (int32_t edge = 0; edge < problem->edges.count; edge++) {
        in_tree[edge] = in_tree[g->stands_for[edge]];
    }
}

/* Every tree has an arc into each set that holds a terminal and not the root, so the amounts taken
 * from such cuts add up to a bound. The smallest cut goes first, since it uses the least slack. */
double steiner_lower_bound(const steiner_problem *problem, budget *b, bool *in_tree) {
    scope *s = scope_open(b->scope);
    int32_t nodes = problem->node_count, edges = problem->edges.count;
    ascent a = {s,
                {NEW(s, int32_t, nodes), NEW(s, int32_t, 2 * edges), NEW(s, int32_t, nodes),
                 NEW_ZEROED(s, bool, nodes),
                 scope_copy(s, problem->edges.items, (size_t)edges, sizeof(steiner_edge)),
                 NEW(s, int32_t, edges)},
                NEW(s, double, 2 * edges),
                NEW_ZEROED(s, int32_t, nodes),
                .is_active = NEW_ZEROED(s, bool, nodes)};
    heap open = {0};
    for (int32_t i = 0; i < problem->terminals.count; i++) {
        int32_t terminal = problem->terminals.items[i];
        if (i > 0 && !a.is_active[terminal]) {
            heap_push(s, &open, 0, terminal);
        }
        a.is_active[terminal] = a.graph.is_terminal[terminal] = true;
    }
    reduce(&a.graph, nodes, edges);
    for (int32_t arc = 0; arc < 2 * edges; arc++) {
        a.slack[arc] = a.graph.edges[arc / 2].length;
    }
    double bound = 0;
    while (open.count > 0 && !budget_tick(b)) {
        int32_t terminal = heap_pop(&open).item;
        a.is_active[terminal] = find_cut(&a, terminal);
        if (a.is_active[terminal]) {
            bound += a.cut.count <= heap_least(&open) ? raise_cut(&a) : 0;
            heap_push(s, &open, a.cut.count, terminal);
        }
    }
    if (problem->terminals.count > 0) {
        find_tree(&a, problem, in_tree);
    }
    scope_close(s);
    return bound;
}
