#include "plan/tour/excess_bound.h"

#include "base/clock.h"
#include "plan/search/k_shortest.h"
#include "plan/tour/dp_bounds.h"
#include "plan/tour/exact_tour.h"
#include "plan/tour/untethered_bound.h"

/* From a node in some stage to a goal, by one of the listed paths. */
typedef struct move {
    int32_t from, set, rank;
    int32_t stage; /* after the move */
    bool backwards;
    double weight; /* up to `from`: plain distances, and excesses times the prover's factor */
} move;

typedef struct prover {
    scope *scope;
    pool_growth *growth;
    pools *pools;
    const tour *best;
    double excess_factor; /* 2; but 1 if there is no end to search from */
    double plain_length;
    untethered_bound plain[2];
    k_shortest **legs;
    ARRAY(move) moves;
    heap open; /* by the least that a tour can weigh which makes the move */
    table outcomes, reached;
    int32_t made;
    bool persists, gave_up;
} prover;

static void queue(prover *v, move m, double key) {
    if (key < v->best->length) {
        heap_push(v->scope, &v->open, key, v->moves.count);
        PUSH(v->scope, v->moves, m);
    }
}

static void queue_moves_from(prover *v, int32_t from, int32_t stage, bool backwards,
                             double weight) {
    const untethered_bound *plain = &v->plain[backwards];
    int32_t here = v->pools->all.items[from].set;
    for (int32_t set = 1; set < pools_last_set(v->pools); set++) {
        int32_t after = untethered_visit(plain, stage, set);
        if (after != NONE) {
            queue(v, (move){from, set, 0, after, backwards, weight},
                  weight + gtsp_bound(&v->pools->gtsp, here, set) +
                      untethered_rest(plain, after, set));
        }
    }
}

/* A list leads from the start or the end to a goal, or from one goal to a later one. */
static bool is_forwards(const prover *v, int32_t from_set, int32_t to_set) {
    return from_set < to_set || from_set == pools_last_set(v->pools);
}

static k_shortest *legs_between(prover *v, int32_t near, int32_t far) {
    pools *s = v->pools;
    k_shortest **list = &v->legs[s->gtsp.ordered ? near : near * s->gtsp.count + far];
    if (!*list) {
        place from =
            cover_place(&s->planner->configs.paths, s->all.items[s->sets[near].items[0]].state);
        double longest = gtsp_bound(&s->gtsp, near, far) +
                         (v->best->length - v->plain_length) / v->excess_factor;
        planner *p = s->planner;
        cover *own = NEW(v->scope, cover, 1);
        cover_open(own, v->scope, p->space->mesh, from);
        *list =
            k_shortest_open(v->scope, &p->budget, p->space, own, s->goals[far - 1].place, longest);
    }
    return *list;
}

/* The node that a move leads to, or NONE if its state is not admissible. */
static int32_t outcome(prover *v, move m, k_shortest *list, bool forwards) {
    planner *p = v->pools->planner;
    uint64_t key = (uint64_t)m.set << 48 | (uint64_t)m.from << 24 | (uint64_t)m.rank;
    int32_t id = NONE;
    if (table_get_index(&v->outcomes, key, &id)) {
        return id;
    }
    lift state = k_shortest_follow(list, m.rank, forwards, &p->configs.paths,
                                   v->pools->all.items[m.from].state);
    id = pools_find(v->pools, m.set, state);
    id = id == NONE && planner_admits(p, state) ? pools_add(v->pools, m.set, state) : id;
    table_put_index(v->scope, &v->outcomes, key, id);
    v->made++;
    return id;
}

static void make_next_move(prover *v) {
    move m = v->moves.items[v->open.items[0].item];
    int32_t here = v->pools->all.items[m.from].set;
    bool forwards = is_forwards(v, here, m.set);
    int32_t far = forwards ? m.set : here;
    k_shortest *list = legs_between(v, forwards ? here : m.set, far);
    cost_to_go *distances =
        goal_cost_to_go(v->pools->planner, pool_goal_costs(v->growth, far), PATH_LENGTH);
    double length = k_shortest_length(list, distances, m.rank),
           plain = gtsp_bound(&v->pools->gtsp, here, m.set);
    if (isnan(length)) {
        v->gave_up = true;
        return;
    }
    double weight = m.weight + plain + v->excess_factor * greater(length - plain, 0);
    double key = weight + untethered_rest(&v->plain[m.backwards], m.stage, m.set);
    if (key > heap_pop(&v->open).key + LENGTH_NOISE) {
        queue(v, m, key);
        return;
    }
    int32_t id = outcome(v, m, list, forwards);
    uint64_t label = (uint64_t)m.stage << 33 | (uint64_t)m.backwards << 32 | (uint32_t)id;
    if (id != NONE && !table_get(&v->reached, label)) {
        table_put(v->scope, &v->reached, label, 0);
        queue_moves_from(v, id, m.stage, m.backwards, weight);
    }
    m.rank++;
    queue(v, m, key);
}

/* Whether the pools could still be solved after some more moves. */
static bool has_room(prover *v) {
    pools *s = v->pools;
    int32_t *sizes = NEW(v->scope, int32_t, s->gtsp.count);
    for (int32_t set = 0; set < s->gtsp.count; set++) {
        sizes[set] =
            s->sets[set].count + s->sets[set].count / 8 + EXCESS_MOVES_PER_CHECK / s->gtsp.count;
    }
    bool is_affordable = dp_is_affordable(s, sizes);
    scope_free(v->scope, sizes);
    return is_affordable && s->planner->configs.paths.nodes.count < MAX_COVER_NODES;
}

static double frontier(const prover *v) {
    return lesser(heap_least(&v->open), v->best->length);
}

static void search(prover *v, int32_t moves) {
    for (int32_t checked = -EXCESS_MOVES_PER_CHECK;
         v->made < moves && !v->gave_up && frontier(v) < v->best->length - LENGTH_NOISE;) {
        if (v->made >= checked + EXCESS_MOVES_PER_CHECK) {
            checked = v->made;
            v->gave_up = !has_room(v);
        }
        v->gave_up |= budget_tick(&v->pools->planner->budget) || v->moves.count > 64 * moves;
        if (!v->gave_up && v->open.count > 0) {
            make_next_move(v);
        }
    }
}

/* Each doubling of the work gains about as much as the one before, or a little more. */
static void search_while_promising(void *argument) {
    prover *v = argument;
    double seconds = lesser(greater(v->pools->planner->request.time_limit_ms / 1000, 0.25), 16);
    int32_t moves = (int32_t)(EXCESS_MOVES_PER_SECOND * seconds), most = EXCESS_PERSISTENCE * moves;
    search(v, moves / 4);
    if (!v->persists) {
        return;
    }
    double earlier = frontier(v);
    search(v, moves / 2);
    for (double last = frontier(v); moves <= most; moves *= 2) {
        search(v, moves);
        double gain = (frontier(v) - earlier) / 2;
        if (frontier(v) + 1.5 * gain * log2((double)most / moves) < v->best->length) {
            return;
        }
        earlier = last;
        last = frontier(v);
    }
}

double excess_bound(pool_growth *r, tour *best, bool persists) {
    pools *s = r->pools;
    planner *p = s->planner;
    int32_t sets = s->gtsp.count;
    if (!s->gtsp.ordered && sets - 2 > UNTETHERED_MAX_UNORDERED) {
        return 0;
    }
    bool has_end = !pools_is_open_end(s, END_NODE);
    prover v = {.scope = scope_open(p->scope),
                .growth = r,
                .pools = s,
                .best = best,
                .persists = persists,
                .excess_factor = 1 + has_end};
    v.legs = NEW_ZEROED(v.scope, k_shortest *, s->gtsp.ordered ? sets : sets * sets);
    for (int backwards = 0; backwards <= has_end; backwards++) {
        v.plain[backwards] = untethered_open(v.scope, s, backwards);
        queue_moves_from(&v, backwards ? END_NODE : START_NODE, 0, backwards, 0);
    }
    v.plain_length = frontier(&v);
    /* Half of the time to fill the pools, and half to solve them. */
    planner_run_phase(p, (clock_ms() + p->budget.deadline_ms) / 2, search_while_promising, &v);
    double covered = frontier(&v), plain_length = v.plain_length;
    scope_close(v.scope);
    return greater(plain_length, exact_tour(s, covered, best));
}
