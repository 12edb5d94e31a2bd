#include "plan/tour/exact/dp_bounds.h"

#include "plan/core/parallel.h"
#include "plan/tour/exact/min_plus.h"
#include "plan/tour/exact/pair_bounds.h"

static int32_t padded(int32_t count) {
    return (count + MIN_PLUS_LANES - 1) / MIN_PLUS_LANES * MIN_PLUS_LANES;
}

bool dp_is_affordable(const pools *all, const int32_t *sizes) {
    int32_t goals = all->gtsp.count - 2;
    double columns = 0, bounds = 0, sums = 0, floats = 0;
    for (int32_t set = 0; set < all->gtsp.count; set++) {
        columns += sizes[set];
        bounds += set ? (double)sizes[set - 1] * padded(sizes[set]) : 0;
    }
    if (!all->gtsp.ordered) {
        if (goals > FEW_GOALS) {
            return false;
        }
        bounds = columns * columns;
        floats = 2 * ldexp(padded((int32_t)columns), goals); /* with the solver's slot for each */
        sums =
            ldexp(columns * (columns + 64), goals - 1); /* a row costs 64 sums to begin and end */
    }
    double ms = greater(all->planner->request.time_limit_ms, DP_LEAST_MS);
    double room = lesser(DP_MAX_FLOATS, (double)scope_room(all->planner->scope) / 8);
    return bounds + floats <= room && bounds <= DP_BOUNDS_PER_MS * ms &&
           sums <= DP_SUMS_PER_MS * ms;
}

stage_view dp_stage_view(const dp_bounds *g, int32_t stage) {
    if (g->pools->gtsp.ordered) {
        int32_t first = g->firsts[stage + 1];
        return (stage_view){first, g->firsts[stage + 2] - first, g->ahead + first};
    }
    int32_t columns = g->firsts[g->pools->gtsp.count];
    return (stage_view){0, columns, g->ahead + (size_t)stage * (size_t)columns};
}

static void fill_with_infinity(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = INFINITY;
    }
}

static int32_t number_columns(scope *s, dp_bounds *g, const index_list *lists) {
    int32_t set_count = g->pools->gtsp.count;
    g->firsts = NEW_ZEROED(s, int32_t, set_count + 1);
    for (int32_t set = 0; set < set_count; set++) {
        int32_t end = g->firsts[set] + lists[set].count;
        g->firsts[set + 1] = g->pools->gtsp.ordered || set + 1 == set_count ? padded(end) : end;
    }
    int32_t columns = g->firsts[set_count];
    g->ids = NEW(s, int32_t, columns);
    g->sets = NEW(s, int32_t, columns);
    g->rows = NEW(s, float *, columns);
    for (int32_t set = 0; set < set_count; set++) {
        for (int32_t column = g->firsts[set], i = 0; column < g->firsts[set + 1]; column++, i++) {
            g->ids[column] = i < lists[set].count ? lists[set].items[i] : NONE;
            g->sets[column] = set;
        }
    }
    return columns;
}

typedef struct bounding {
    const dp_bounds *dp_bounds;
    const pair_bounds *bounds;
    const index_list *lists;
} bounding;

static void bound_rows(budget *worker, void *argument, int32_t from) {
    const bounding *job = argument;
    const dp_bounds *g = job->dp_bounds;
    bool ordered = g->pools->gtsp.ordered;
    stage_view next = dp_stage_view(g, ordered ? from : 0);
    float *block = g->rows[g->firsts[from]];
    fill_with_infinity(block, (size_t)job->lists[from].count * (size_t)next.count);
    for (int32_t to = ordered ? from + 1 : 1; to <= (ordered ? from + 1 : pools_last_set(g->pools));
         to++) {
        if (to != from && !budget_expired(worker)) {
            pair_bounds_fill(worker->scope, job->bounds, &job->lists[from], &job->lists[to],
                             gtsp_bound(&g->pools->gtsp, from, to),
                             block + g->firsts[to] - next.first, (size_t)next.count);
        }
    }
}

static void bound_pairs(scope *s, dp_bounds *g, const pair_bounds *bounds,
                        const index_list *lists) {
    planner *p = g->pools->planner;
    int32_t last = pools_last_set(g->pools);
    size_t total = 0;
    for (int32_t from = 0; from < last; from++) {
        size_t width = (size_t)dp_stage_view(g, g->pools->gtsp.ordered ? from : 0).count;
        float *block = NEW(s, float, (size_t)lists[from].count *width);
        for (int32_t i = 0; i < lists[from].count; i++, total += width) {
            g->rows[g->firsts[from] + i] = block + (size_t)i * width;
        }
    }
    bounding job = {g, bounds, lists};
    if (total >= BOUNDS_WORTH_THREADS) {
        planner_parallel_for(p, last, bound_rows, &job);
    }
    for (int32_t from = 0; total < BOUNDS_WORTH_THREADS && from < last; from++) {
        bound_rows(&p->budget, &job, from);
    }
    budget_expired(&p->budget);
}

/* Fills in, for the stage before this one, what remains after each node of `set`. */
static void look_back(dp_bounds *g, min_plus_kernel *min_plus, int32_t stage, int32_t set,
                      int32_t count) {
    stage_view next = dp_stage_view(g, stage);
    size_t row = g->pools->gtsp.ordered ? 0 : (size_t)(stage ^ 1 << (set - 1)) * (size_t)next.count;
    for (int32_t column = g->firsts[set]; column < g->firsts[set] + count; column++) {
        g->ahead[row + (size_t)column] = min_plus(g->rows[column], next.ahead, next.count);
    }
}

dp_bounds *dp_bounds_build(scope *s, pools *all, index_list *lists) {
    budget *b = &all->planner->budget;
    int32_t last = pools_last_set(all),
            final_stage = all->gtsp.ordered ? last - 1 : (1 << (last - 1)) - 1;
    dp_bounds *g = NEW(s, dp_bounds, 1);
    /* A sum has a term for each leg, and each addition in float errs by at most 2^-24 of it. */
    *g = (dp_bounds){.pools = all, .safety = 1 - 0x1p-23 * (last + 1)};
    pair_bounds bounds = pair_bounds_open(s, &all->planner->configs.paths, all->all.items,
                                          all->all.count, lists, last + 1);
    size_t columns = (size_t)number_columns(s, g, lists);
    size_t final_row = all->gtsp.ordered ? 0 : (size_t)final_stage * columns;
    g->ahead_count = final_row + columns;
    g->ahead = NEW(s, float, g->ahead_count);
    fill_with_infinity(g->ahead, g->ahead_count);
    g->ahead[final_row + (size_t)g->firsts[last]] = 0;
    bound_pairs(s, g, &bounds, lists);
    min_plus_kernel *min_plus = min_plus_choose();
    for (int32_t stage = final_stage; stage > 0 && !budget_tick(b); stage--) {
        if (all->gtsp.ordered) {
            look_back(g, min_plus, stage, stage, lists[stage].count);
        }
        for (unsigned left = all->gtsp.ordered ? 0 : (unsigned)stage; left; left &= left - 1) {
            int32_t set = __builtin_ctz(left) + 1;
            look_back(g, min_plus, stage, set, lists[set].count);
        }
    }
    return b->expired ? NULL : g;
}
