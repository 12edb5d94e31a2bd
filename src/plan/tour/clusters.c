#include "plan/tour/clusters.h"

#include "base/sort.h"
#include "plan/core/rules.h"
#include "plan/tour/pools/ups.h"

static const pool_node *first_node(const pools *all, int32_t set) {
    return &all->all.items[all->sets[set].items[0]];
}

/* The length of some way between two sets, or at least `enough`: the straight line if it is free,
 * or else the motion between their first states. So a wall keeps goals apart. */
static double distance_between(pools *all, int32_t a, int32_t b, double enough) {
    cover *paths = &all->planner->configs.paths;
    const pool_node *from = first_node(all, a), *to = first_node(all, b);
    double straight = point_distance(from->state.at, to->state.at);
    if (straight >= enough || walk_to_place(&paths->walker, cover_place(paths, from->state),
                                            cover_place(paths, to->state))) {
        return straight;
    }
    return fabs(from->from_home - to->from_home) >= enough
               ? enough
               : planner_shorten(all->planner, from->state, to->state);
}

/* Lets the goals that are still to be ranked come nearer to a set. */
static void measure_from(clusters *c, int32_t from, heap_entry *first, const heap_entry *end) {
    for (heap_entry *e = first; e < end; e++) {
        double distance = distance_between(c->pools, from, e->item, e->key);
        c->nearest[e->item] = distance < e->key ? from : c->nearest[e->item];
        e->key = lesser(e->key, distance);
    }
}

/* Gonzalez's traversal (1985): the next goal is always the one farthest from all before it. */
static void rank_farthest_first(clusters *c, heap_entry *ranked, int32_t count) {
    measure_from(c, 0, ranked, ranked + count);
    for (heap_entry *next = ranked;
         next < ranked + count && !budget_tick(&c->pools->planner->budget); next++) {
        heap_entry *farthest = next;
        for (heap_entry *e = next + 1; e < ranked + count; e++) {
            farthest = e->key > farthest->key ? e : farthest;
        }
        heap_entry chosen = *farthest;
        *farthest = *next;
        *next = chosen;
        measure_from(c, chosen.item, next + 1, ranked + count);
    }
}

/* In a given order, a cluster is a run of goals, and begins after one of the longest legs. */
static void rank_by_legs(clusters *c, heap_entry *ranked, int32_t count) {
    for (heap_entry *e = ranked; e < ranked + count; e++) {
        c->nearest[e->item] = e->item - 1;
        e->key = -distance_between(c->pools, e->item - 1, e->item, INFINITY);
    }
    sort_entries(ranked, count);
    for (heap_entry *e = ranked; e < ranked + count; e++) {
        e->key = -e->key;
    }
}

/* How far the goal after the first `count` is, beside the mean of those since `coarser`. */
static double relative_width(const heap_entry *ranked, int32_t coarser, int32_t count) {
    double sum = LENGTH_NOISE;
    for (int32_t i = coarser; i < count; i++) {
        sum += ranked[i].key;
    }
    return ranked[count].key * (count - coarser) / sum;
}

/* The first goals are centres if all others are near to them. Smaller clusters show in the same way
 * among the goals after those. Returns the number of the smallest, or 0 if there are none. A level
 * has under twice the least centres that would do, so among them only the level before it is found.
 */
static int32_t count_centres(const heap_entry *ranked, int32_t count) {
    int32_t centres = 0;
    for (int32_t least = LEAST_CENTRES; 2 * least <= count; least++) {
        heap_entry best = {relative_width(ranked, centres, least), least};
        if (best.key < CLUSTER_WIDTH) {
            for (int32_t more = least + 1; more < 2 * least; more++) {
                double width = relative_width(ranked, centres, more);
                best = width < CLEARER_CLUSTERS * best.key ? (heap_entry){width, more} : best;
            }
            centres = best.item;
            least = NEXT_LEVEL_TIMES * centres;
        }
    }
    return centres;
}

static void sort_by_set(heap_entry *entries, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        entries[i].key = 0;
    }
    sort_entries(entries, count);
}

clusters clusters_find(pools *all) {
    planner *p = all->planner;
    int32_t count = all->gtsp.count - 2, movable = count - pools_have_final_goal(all);
    clusters c = {.pools = all};
    if (count <= FEW_UNORDERED) {
        return c;
    }
    c.nearest = NEW_ZEROED(p->scope, int32_t, count + 1);
    heap_entry *ranked = NEW(p->scope, heap_entry, count), *rest = ranked + count - movable;
    ranked[0] = (heap_entry){INFINITY, count}; /* a final goal is always a centre */
    for (int32_t i = 0; i < movable; i++) {
        rest[i] = (heap_entry){INFINITY, i + 1};
    }
    (all->gtsp.ordered ? rank_by_legs : rank_farthest_first)(&c, rest, movable);
    c.count = p->budget.expired ? 0 : count_centres(rest, movable);
    c.width = rest[c.count].key;
    c.count += c.count > 0 ? count - movable : 0;
    sort_by_set(ranked, c.count);
    sort_by_set(ranked + c.count, all->gtsp.ordered ? count - c.count : 0);
    c.sets = NEW(p->scope, int32_t, count);
    c.centres = NEW(p->scope, goal, count);
    for (int32_t i = 0; i < count; i++) {
        c.sets[i] = ranked[i].item;
        c.centres[i] = all->goals[c.sets[i] - 1];
    }
    return c;
}

/* The state that a goal has if the robot goes there from a visit, by the way that was measured. */
static lift state_beside(pools *all, const visit *from, int32_t set) {
    cover *paths = &all->planner->configs.paths;
    lift state = all->all.items[from->node].state;
    lift in_sight = cover_move_to_place(paths, state, all->goals[set - 1].place);
    return in_sight.node != NONE
               ? in_sight
               : cover_replay(paths, state, paths, first_node(all, from->set)->state,
                              first_node(all, set)->state);
}

/* Puts a goal just before or after its nearest. If the cable does not allow that, it goes anywhere
 * in its first state, and the result is false. */
static bool add_goal(const clusters *c, tour *t, int32_t set) {
    pools *all = c->pools;
    int32_t beside = 0;
    while (t->visits[beside].set != c->nearest[set]) {
        beside++;
    }
    lift state = state_beside(all, &t->visits[beside], set);
    bool fits = planner_admits(all->planner, state);
    int32_t node = fits ? pools_add(all, set, state) : all->sets[set].items[0];
    bool is_free = !fits && !all->gtsp.ordered && !budget_expired(&all->planner->budget);
    int32_t first = is_free ? 1 : beside + (beside == 0 || all->gtsp.ordered);
    heap_entry best = {INFINITY, NONE};
    for (int32_t i = first; i <= (is_free ? t->count - 1 : beside + 1); i++) {
        const visit *after = &t->visits[i];
        if (gtsp_bound(&all->gtsp, set, after[-1].set) + gtsp_bound(&all->gtsp, set, after->set) -
                after->leg <
            best.key) {
            double added =
                ups_cost(all, after[-1].node, node) + ups_cost(all, node, after->node) - after->leg;
            best = added < best.key ? (heap_entry){added, i} : best;
        }
    }
    tour_insert(&all->gtsp, t, best.item, set, node);
    return fits;
}

bool clusters_expand(const clusters *c, const pools *coarse, const tour *centres, tour *best) {
    pools *all = c->pools;
    tour whole = tour_open(all->planner->scope, &all->gtsp);
    for (const visit *v = centres->visits + 1; v <= centres->visits + c->count; v++) {
        int32_t set = c->sets[v->set - 1];
        tour_insert(&all->gtsp, &whole, whole.count - 1, set,
                    pools_add(all, set, coarse->all.items[v->node].state));
    }
    bool all_fit = true;
    for (int32_t i = c->count; i < all->gtsp.count - 2; i++) {
        all_fit &= add_goal(c, &whole, c->sets[i]);
    }
    tour_keep_shorter(&all->gtsp, best, &whole);
    return all_fit;
}
