#include "plan/tour/excess/half_tours.h"

#include "plan/tour/exact/pair_bounds.h"

enum { ROWS_PER_BLOCK = 32 };

static uint64_t group_key(int32_t set, int32_t stage, bool backwards) {
    return pair_key(stage, 2 * set + backwards);
}

int32_t half_group_for(half_tours *h, int32_t set, int32_t stage, bool backwards) {
    int32_t number = NONE;
    if (!table_get_index(&h->group_numbers, group_key(set, stage, backwards), &number)) {
        number = h->groups.count;
        PUSH(h->scope, h->groups, (half_group){set, stage, backwards, {0}});
        table_put_index(h->scope, &h->group_numbers, group_key(set, stage, backwards), number);
    }
    return number;
}

int32_t half_tours_add(half_tours *h, int32_t group, lift state, half_tour half) {
    const cover *paths = &h->pools->planner->configs.paths;
    half_group *g = &h->groups.items[group];
    PUSH(h->scope, g->members, h->all.count);
    PUSH(h->scope, h->all, half);
    PUSH(h->scope, h->ends,
         (pool_node){state, state.node == NONE ? 0 : cover_distance(paths, state), g->set});
    return h->all.count - 1;
}

typedef struct joiner {
    scope *scope;
    half_tours *halves;
    pair_bounds bounds;
    double shortest;
    int32_t pair[2]; /* of the shortest, or NONE */
} joiner;

static void try_row(joiner *j, int32_t row, const index_list *columns, const float *bounds) {
    const half_tours *h = j->halves;
    double cost = h->all.items[row].cost;
    for (int32_t i = 0; i < columns->count; i++) {
        int32_t column = columns->items[i];
        double both = cost + h->all.items[column].cost;
        if (both + bounds[i] < j->shortest && (row >= h->joined || column >= h->joined) &&
            !budget_tick(&h->pools->planner->budget)) {
            lift from = h->ends.items[row].state, to = h->ends.items[column].state;
            both += to.node == NONE ? 0 : planner_shorten(h->pools->planner, from, to);
            if (both < j->shortest) {
                *j = (joiner){j->scope, j->halves, j->bounds, both, {row, column}};
            }
        }
    }
}

static void join_groups(joiner *j, const half_group *first, const half_group *second) {
    const index_list *rows = &first->members, *columns = &second->members;
    planner *p = j->halves->pools->planner;
    double floor = gtsp_bound(&j->halves->pools->gtsp, first->set, second->set);
    float *bounds = NEW(j->scope, float, (size_t)ROWS_PER_BLOCK *(size_t)columns->count);
    for (int32_t done = 0; done < rows->count && !budget_expired(&p->budget);) {
        int32_t left = rows->count - done;
        index_list block = {rows->items + done, left < ROWS_PER_BLOCK ? left : ROWS_PER_BLOCK, 0};
        pair_bounds_fill(j->scope, &j->bounds, &block, columns, floor, bounds,
                         (size_t)columns->count);
        for (int32_t i = 0; i < block.count; i++, done++) {
            try_row(j, block.items[i], columns, bounds + (size_t)i * (size_t)columns->count);
        }
    }
    scope_free(j->scope, bounds);
}

/* With each group from the end that has visited the other goals. */
static void join_with_rest(joiner *j, const half_group *first) {
    const half_tours *h = j->halves;
    int32_t last = pools_last_set(h->pools);
    bool is_ordered = h->pools->gtsp.ordered;
    int32_t stage = is_ordered ? last - 1 - first->stage : ((1 << (last - 1)) - 1) ^ first->stage;
    if (h->is_closed && stage < first->stage) {
        return; /* the same tours in reverse */
    }
    for (int32_t set = is_ordered ? first->set + 1 : 1; set <= (is_ordered ? first->set + 1 : last);
         set++) {
        int32_t second = NONE;
        if (table_get_index(&h->group_numbers, group_key(set, stage, !h->is_closed), &second) &&
            h->groups.items[second].members.count > 0) {
            join_groups(j, first, &h->groups.items[second]);
        }
    }
}

static void adopt(const half_tours *h, const int32_t pair[2], tour *best) {
    best->count = 0;
    for (int side = 0; side < 2; side++) {
        for (int32_t at = pair[side]; at != NONE; at = h->all.items[at].before) {
            pool_node end = h->ends.items[at];
            end.set = side == 1 && end.set == 0 ? pools_last_set(h->pools) : end.set;
            best->visits[best->count++] =
                (visit){end.set, pools_add(h->pools, end.set, end.state), 0};
        }
        if (side == 0) {
            visits_reverse(best->visits, best->visits + best->count - 1);
        }
    }
    tour_measure(&h->pools->gtsp, best);
}

bool half_tours_join(half_tours *h, tour *best) {
    planner *p = h->pools->planner;
    joiner j = {scope_open(h->scope), h, .shortest = best->length - LENGTH_NOISE, {NONE, NONE}};
    index_list *lists = NEW(j.scope, index_list, h->groups.count);
    for (int32_t i = 0; i < h->groups.count; i++) {
        lists[i] = h->groups.items[i].members;
    }
    j.bounds = pair_bounds_open(j.scope, &p->configs.paths, h->ends.items, h->ends.count, lists,
                                h->groups.count);
    for (int32_t i = 0; i < h->groups.count; i++) {
        if (!h->groups.items[i].backwards && lists[i].count > 0) {
            join_with_rest(&j, &h->groups.items[i]);
        }
    }
    scope_close(j.scope);
    if (j.pair[0] != NONE) {
        tour whole = tour_open(h->scope, &h->pools->gtsp);
        adopt(h, j.pair, &whole);
        tour_copy(best, &whole);
    }
    h->joined = p->budget.expired ? h->joined : h->all.count;
    return !p->budget.expired;
}
