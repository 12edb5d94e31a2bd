/* The graph algorithms alone, against trying everything. */
#include "gtsp/steiner.h"

#include "gtsp/one_tree.h"
#include "plan/tour/exact/min_plus.h"
#include "support/plans.h"

enum { SETS = 9, PER_SET = 3 };

static double distance(void *points, int32_t a, int32_t b) {
    return vec_distance(((const vec *)points)[a], ((const vec *)points)[b]);
}

static gtsp draw_problem(scope *s, uint64_t *random) {
    vec *points = NEW(s, vec, SETS * PER_SET);
    index_list *sets = NEW_ZEROED(s, index_list, SETS);
    double *bounds = NEW(s, double, SETS *SETS);
    for (int32_t node = 0; node < SETS * PER_SET; node++) {
        int32_t set = node / PER_SET;
        points[node].x = random_unit(random);
        points[node].y = random_unit(random);
        if (sets[set].count == 0 || (set > 0 && set < SETS - 1)) {
            PUSH(s, sets[set], node);
        }
    }
    for (int32_t pair = 0; pair < SETS * SETS; pair++) {
        const index_list *a = &sets[pair / SETS], *b = &sets[pair % SETS];
        bounds[pair] = INFINITY;
        for (int32_t i = 0; i < a->count * b->count; i++) {
            bounds[pair] = lesser(bounds[pair],
                                  distance(points, a->items[i / b->count], b->items[i % b->count]));
        }
    }
    return (gtsp){SETS, sets, bounds, distance, points, false};
}

static double try_all(const gtsp *c, int32_t node, unsigned left, double so_far, double best) {
    if (left == 0) {
        return lesser(best, so_far + distance(c->context, node, c->sets[SETS - 1].items[0]));
    }
    for (int32_t next = 0; next < SETS * PER_SET && so_far < best; next++) {
        unsigned bit = 1U << next / PER_SET;
        if (left & bit) {
            best = try_all(c, next, left ^ bit, so_far + distance(c->context, node, next), best);
        }
    }
    return best;
}

SCOPED_TEST(insertion_gives_a_whole_tour_and_the_bound_stays_below) {
    gtsp c = draw_problem(s, random);
    budget b = {.scope = s, .deadline_ms = INFINITY};
    tour t = tour_open(s, &c), best = tour_open(s, &c);
    for (int32_t set = 1; set < SETS - 1; set++) {
        tour_insert(&c, &t, 1 + random_below(random, set), set, c.sets[set].items[0]);
    }
    double claimed = t.length, optimum = try_all(&c, 0, (1U << (SETS - 1)) - 2, 0, INFINITY);
    best.length = INFINITY;
    tour_keep_shorter(&c, &best, &t);
    ck_assert_int_eq(best.count, SETS);
    ck_assert_double_eq_tol(claimed, best.length, 1e-9);
    ck_assert_double_ge(best.length, optimum - 1e-9);
    double bound = gtsp_one_tree_bound(&c, best.length, &b);
    ck_assert(bound > 0 && bound <= optimum + 1e-9);
}

enum { NODES = 9, EDGES = 13 };

/* The length of the chosen edges, or INFINITY if they do not join the terminals. */
static double length_if_joined(const steiner_problem *g, unsigned chosen) {
    unsigned reached = 1U << g->terminals.items[0];
    double length = 0;
    for (int pass = 0; pass < NODES; pass++) {
        for (int32_t e = 0; e < EDGES; e++) {
            unsigned ends = 1U << g->edges.items[e].ends[0] | 1U << g->edges.items[e].ends[1];
            reached |= chosen >> e & 1 && reached & ends ? ends : 0;
            length += pass == 0 && chosen >> e & 1 ? g->edges.items[e].length : 0;
        }
    }
    for (int32_t i = 0; i < g->terminals.count; i++) {
        length = reached >> g->terminals.items[i] & 1 ? length : INFINITY;
    }
    return length;
}

/* Connected graphs with loops, twin edges, chains and edges of no length. */
SCOPED_TEST(the_steiner_bound_is_true_and_its_tree_joins_the_terminals) {
    steiner_problem g = {.node_count = NODES};
    for (int32_t e = 0; e < EDGES; e++) {
        int32_t a = e + 1 < NODES ? e + 1 : random_below(random, NODES),
                b = random_below(random, e + 1 < NODES ? a : NODES);
        PUSH(s, g.edges, (steiner_edge){{a, b}, random_below(random, 6)});
    }
    for (int32_t i = random_below(random, 5); i >= 0; i--) {
        PUSH(s, g.terminals, random_below(random, NODES));
    }
    double optimum = INFINITY;
    for (unsigned chosen = 0; chosen < 1U << EDGES; chosen++) {
        optimum = lesser(optimum, length_if_joined(&g, chosen));
    }
    bool in_tree[EDGES] = {false};
    double bound = steiner_lower_bound(&g, &(budget){.scope = s, .deadline_ms = INFINITY}, in_tree);
    ck_assert(bound <= optimum && 2 * bound >= optimum);
    unsigned tree = 0;
    for (int32_t e = 0; e < EDGES; e++) {
        tree |= (unsigned)in_tree[e] << e;
    }
    ck_assert(length_if_joined(&g, tree) < INFINITY);
}

SCOPED_TEST(every_kernel_gives_the_least_sum) {
    float a[10 * MIN_PLUS_LANES], b[10 * MIN_PLUS_LANES], least = INFINITY;
    int32_t count = MIN_PLUS_LANES * (1 + random_below(random, 10));
    for (int32_t i = 0; i < count; i++) {
        a[i] = (float)random_unit(random);
        b[i] = random_below(random, 2) ? INFINITY : (float)random_unit(random);
        least = fminf(least, a[i] + b[i]);
    }
    ck_assert_float_eq(min_plus_portable(a, b, count), least);
    ck_assert_float_eq(min_plus_choose()(a, b, count), least);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, insertion_gives_a_whole_tour_and_the_bound_stays_below, 0, 30);
    tcase_add_loop_test(tests, the_steiner_bound_is_true_and_its_tree_joins_the_terminals, 0,
                        seeds(200));
    tcase_add_loop_test(tests, every_kernel_gives_the_least_sum, 0, 100);
}
