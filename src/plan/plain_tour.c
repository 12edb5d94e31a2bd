#include "plan/plain_tour.h"

static int32_t goal_count(const plain_tour *t) {
    return t->stops->clusters.count - 2;
}

static size_t slot(const plain_tour *t, int32_t stage, int32_t set) {
    return (size_t)(t->stops->ordered ? stage : stage * goal_count(t) + set - 1);
}

static int32_t set_in_order(const plain_tour *t, int32_t visited) {
    return t->backwards ? goal_count(t) + 1 - visited : visited;
}

int32_t plain_tour_visit(const plain_tour *t, int32_t stage, int32_t set) {
    if (t->stops->ordered) {
        return set == set_in_order(t, stage + 1) ? stage + 1 : NONE;
    }
    return stage >> (set - 1) & 1 ? NONE : stage | 1 << (set - 1);
}

double plain_tour_rest(const plain_tour *t, int32_t stage, int32_t set) {
    return t->rest[slot(t, stage, set)];
}

static void fill_unordered(plain_tour *t) {
    const clusters *c = &t->stops->clusters;
    int32_t goals = goal_count(t), everything = (1 << goals) - 1;
    for (int32_t stage = everything; stage > 0; stage--) {
        for (int32_t set = 1; set <= goals; set++) {
            double least =
                stage == everything ? clusters_bound(c, set, set_in_order(t, goals + 1)) : INFINITY;
            for (int32_t next = 1; next <= goals && stage >> (set - 1) & 1; next++) {
                int32_t after = plain_tour_visit(t, stage, next);
                if (after != NONE) {
                    least = lesser(least,
                                   clusters_bound(c, set, next) + plain_tour_rest(t, after, next));
                }
            }
            t->rest[slot(t, stage, set)] = least;
        }
    }
}

plain_tour plain_tour_open(scope *s, const stops *all, bool backwards) {
    plain_tour t = {all, backwards, NULL};
    int32_t goals = goal_count(&t);
    t.rest = NEW_ZEROED(s, double, all->ordered ? goals + 2 : goals << goals);
    if (!all->ordered) {
        fill_unordered(&t);
    }
    for (int32_t stage = goals; all->ordered && stage > 0; stage--) {
        t.rest[stage] = t.rest[stage + 1] + clusters_bound(&all->clusters, set_in_order(&t, stage),
                                                           set_in_order(&t, stage + 1));
    }
    return t;
}
