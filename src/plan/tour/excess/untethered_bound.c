#include "plan/tour/excess/untethered_bound.h"

static int32_t goal_count(const untethered_bound *t) {
    return t->pools->gtsp.count - 2;
}

static size_t slot(const untethered_bound *t, int32_t stage, int32_t set) {
    return (size_t)(t->pools->gtsp.ordered ? stage : stage * goal_count(t) + set - 1);
}

static int32_t set_in_order(const untethered_bound *t, int32_t visited) {
    return t->backwards ? goal_count(t) + 1 - visited : visited;
}

int32_t untethered_visit(const untethered_bound *t, int32_t stage, int32_t set) {
    if (t->pools->gtsp.ordered) {
        return set == set_in_order(t, stage + 1) ? stage + 1 : NONE;
    }
    return stage >> (set - 1) & 1 ? NONE : stage | 1 << (set - 1);
}

double untethered_rest(const untethered_bound *t, int32_t stage, int32_t set) {
    return t->rest[slot(t, stage, set)];
}

double untethered_before(const untethered_bound *t, int32_t stage, int32_t set) {
    int32_t goals = goal_count(t);
    return untethered_rest(t,
                           t->pools->gtsp.ordered ? goals + 1 - stage
                                                  : (stage ^ ((1 << goals) - 1)) | 1 << (set - 1),
                           set);
}

static void fill_unordered(untethered_bound *t) {
    const gtsp *c = &t->pools->gtsp;
    int32_t goals = goal_count(t), everything = (1 << goals) - 1;
    for (int32_t stage = everything; stage > 0; stage--) {
        for (int32_t set = 1; set <= goals; set++) {
            double least =
                stage == everything ? gtsp_bound(c, set, set_in_order(t, goals + 1)) : INFINITY;
            for (int32_t next = 1; next <= goals && stage >> (set - 1) & 1; next++) {
                int32_t after = untethered_visit(t, stage, next);
                if (after != NONE) {
                    least =
                        lesser(least, gtsp_bound(c, set, next) + untethered_rest(t, after, next));
                }
            }
            t->rest[slot(t, stage, set)] = least;
        }
    }
}

untethered_bound untethered_open(scope *s, const pools *all, bool backwards) {
    untethered_bound t = {all, backwards, NULL};
    int32_t goals = goal_count(&t);
    t.rest = NEW_ZEROED(s, double, all->gtsp.ordered ? goals + 2 : goals << goals);
    if (!all->gtsp.ordered) {
        fill_unordered(&t);
    }
    for (int32_t stage = goals; all->gtsp.ordered && stage > 0; stage--) {
        t.rest[stage] = t.rest[stage + 1] + gtsp_bound(&all->gtsp, set_in_order(&t, stage),
                                                       set_in_order(&t, stage + 1));
    }
    return t;
}
