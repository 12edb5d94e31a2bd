#include "plan/course/order.h"

#include "plan/anneal/anneal.h"
#include "plan/anneal/greedy_tour.h"

/* Site 0 is the start, and sites 2 k + 1 and 2 k + 2 are the ends of pass k. */
typedef struct pass_tour {
    planner *planner;
    scope *scope;
    int32_t count;
    place *sites;
    lift *states;
    anneal_job job;
} pass_tour;

static void add_site(pass_tour *t, lift state) {
    t->states[t->count] = state;
    t->sites[t->count++] = state.node == NONE ? (place){state.at, NONE}
                                              : cover_place(&t->planner->configs.paths, state);
}

static void write_first_tour(pass_tour *t, int32_t pass_count) {
    const cover *paths = &t->planner->configs.paths;
    const int32_t *order =
        greedy_tour(t->planner, t->scope, t->job.neighbours, t->states, pass_count);
    lift *in_order = NEW(t->scope, lift, t->count);
    for (int32_t i = 0; i < t->count; i++) {
        in_order[i] = t->states[order[i]];
    }
    tour_record_write(t->scope, &t->job.first, paths, order, in_order, t->count);
}

static point_list reversed(scope *s, point_list line) {
    point_list back = {NEW(s, point, line.count), line.count, line.count};
    for (int32_t i = 0; i < line.count; i++) {
        back.items[i] = line.items[line.count - 1 - i];
    }
    return back;
}

pass_order passes_in_order(const coverage_job *job, planner *p, const pass_list *passes,
                           uint64_t seed, double deadline_ms) {
    scope *s = scope_open(p->scope);
    int32_t n = passes->count;
    point_list *lines = NEW(s, point_list, n);
    pass_tour t = {p,
                   s,
                   0,
                   NEW(s, place, 2 * n + 3),
                   NEW(s, lift, 2 * n + 3),
                   .job = {.planner = p,
                           .last_movable = 2 * n,
                           .is_brief = true,
                           .ties = {lines, n, job->turn_cost}}};
    add_site(&t, p->start);
    for (int32_t k = 0; k < n; k++) {
        lift at = passes->items[k].first;
        add_site(&t, at);
        lines[k] = passes->items[k].line;
        for (int32_t i = 1; i < lines[k].count; i++) {
            at = cover_advance(&p->configs.paths, at, lines[k].items[i]);
        }
        add_site(&t, at);
    }
    if (job->finish.node != NONE) {
        add_site(&t, job->finish);
    }
    add_site(&t, p->end);
    t.job.neighbours = neighbours_find(p, s, t.sites, t.count, false);
    write_first_tour(&t, n);
    tour_record best = t.job.first;
    p->budget = budget_until(p->budget, deadline_ms);
    if (n > 0 && !budget_expired(&p->budget)) {
        budget own = p->budget;
        own.scope = s;
        best = anneal(&t.job, &own, s, seed);
    }
    tour_record_read(&best, &p->configs.paths, t.sites, t.states);
    pass_order found = {.end = t.states[2 * n + 1]};
    for (int32_t i = 1; i < 2 * n; i += 2) {
        int32_t site = best.sites.items[i];
        pass driven = passes->items[(site - 1) / 2];
        driven.line = site % 2 ? driven.line : reversed(p->scope, driven.line);
        driven.first = t.states[i];
        PUSH(p->scope, found.passes, driven);
    }
    scope_close(s);
    return found;
}
