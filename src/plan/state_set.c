#include "plan/state_set.h"

#include "base/sort.h"

enum { STATES_PER_BATCH = 16, CRUMBS_WORTH_SPREADING = 10000 };

/* How far a state's crumbs have been followed through the rig's cover. */
typedef struct progress {
    int32_t node, crumb;
} progress;

typedef struct lifting {
    const cover *paths;
    const state_set *set;
    progress *states;
    int32_t count;
} lifting;

void state_set_free(void *set) {
    scope_close(((state_set *)set)->memory);
}

heap_entry *state_set_sorted(scope *s, const state_set *set) {
    heap_entry *order = NEW(s, heap_entry, set->count);
    for (int32_t i = 0; i < set->count; i++) {
        order[i] = (heap_entry){set->states[i].cable, i};
    }
    sort_entries(order, set->count);
    return order;
}

static lift finish(planner *p, const state_set *set, progress at) {
    for (; at.crumb != 0; at.crumb = set->crumbs[at.crumb].next) {
        at.node = cover_enter(&p->rig.paths, at.node, set->crumbs[at.crumb].edge);
    }
    return (lift){set->goal, at.node};
}

lift state_set_lift(planner *p, const state_set *set, int32_t index) {
    return finish(p, set, (progress){COVER_ROOT, set->states[index].first_crumb});
}

/* Only one thread may add nodes, but earlier goals have made most of them. */
static void follow_known_nodes(budget *worker __attribute__((unused)), void *argument,
                               int32_t batch) {
    const lifting *job = argument;
    const crumb *crumbs = job->set->crumbs;
    for (int32_t i = batch * STATES_PER_BATCH; i < job->count && i < (batch + 1) * STATES_PER_BATCH;
         i++) {
        progress at = job->states[i];
        for (int32_t next = NONE;
             at.crumb != 0 &&
             (next = cover_neighbour(job->paths, at.node, crumbs[at.crumb].edge)) != NONE;) {
            at = (progress){next, crumbs[at.crumb].next};
        }
        job->states[i] = at;
    }
}

lift *state_set_lift_many(planner *p, const state_set *set, int32_t count) {
    lifting job = {&p->rig.paths, set, NEW(p->scope, progress, count), count};
    for (int32_t i = 0; i < count; i++) {
        job.states[i] = (progress){COVER_ROOT, set->states[i].first_crumb};
    }
    if (set->crumb_count >= CRUMBS_WORTH_SPREADING && count > STATES_PER_BATCH) {
        planner_spread(p, (count + STATES_PER_BATCH - 1) / STATES_PER_BATCH, follow_known_nodes,
                       &job);
    }
    lift *lifts = NEW(p->scope, lift, count);
    for (int32_t i = 0; i < count; i++) {
        lifts[i] = finish(p, set, job.states[i]);
    }
    scope_free(p->scope, job.states);
    return lifts;
}
