#include "plan/gcp/config_set.h"

#include "base/sort.h"
#include "plan/core/parallel.h"

/* How far a state's steps have been followed through the planner's cover. */
typedef struct progress {
    int32_t node, step;
} progress;

typedef struct lifting {
    const cover *paths;
    const config_set *set;
    progress *states;
    int32_t count;
} lifting;

void config_set_free(void *set) {
    scope_close(((config_set *)set)->memory);
}

config_set *config_set_of_one(planner *p, lift state) {
    listed_config only = {config_paid_out(&p->configs, state), 0};
    const cover_node *nodes = p->configs.paths.nodes.items;
    cover_step *steps = NEW(p->scope, cover_step, nodes[state.node].depth + 1);
    for (int32_t node = state.node; node != COVER_ROOT; node = nodes[node].parent) {
        steps[only.first_step + 1] = (cover_step){nodes[node].entry, only.first_step};
        only.first_step++;
    }
    config_set set = {.goal = state.at,
                      .states = scope_copy(p->scope, &only, 1, sizeof only),
                      .steps = steps,
                      .count = 1,
                      .step_count = only.first_step + 1};
    return scope_copy(p->scope, &set, 1, sizeof set);
}

config_set *config_set_pack(scope *s, const cover *from_goal, const heap_entry *found,
                            int32_t count) {
    scope *memory = scope_open(s);
    config_set *set = NEW(memory, config_set, 1);
    *set = (config_set){.memory = memory,
                        .goal = from_goal->root.at,
                        .states = NEW(memory, listed_config, count),
                        .count = count,
                        .step_count = 1};
    const cover_node *nodes = from_goal->nodes.items;
    int32_t *step_of = NEW_ZEROED(s, int32_t, from_goal->nodes.count);
    for (int32_t i = 0; i < count; i++) {
        step_of[found[i].item] = true;
    }
    for (int32_t node = from_goal->nodes.count - 1; node != COVER_ROOT; node--) {
        if (step_of[node]) { /* parents come before their children */
            step_of[nodes[node].parent] = true;
            step_of[node] = set->step_count++;
        }
    }
    step_of[COVER_ROOT] = 0;
    for (int32_t i = 0; i < count; i++) {
        set->states[i] = (listed_config){found[i].key, step_of[found[i].item]};
    }
    set->steps = NEW(memory, cover_step, set->step_count);
    for (int32_t node = 0; node < from_goal->nodes.count; node++) {
        if (step_of[node]) {
            set->steps[step_of[node]] = (cover_step){nodes[node].back, step_of[nodes[node].parent]};
        }
    }
    scope_free(s, step_of);
    return set;
}

heap_entry *config_set_sorted(scope *s, const config_set *set) {
    heap_entry *order = NEW(s, heap_entry, set->count);
    for (int32_t i = 0; i < set->count; i++) {
        order[i] = (heap_entry){set->states[i].cable, i};
    }
    sort_entries(order, set->count);
    return order;
}

/* A way through the cover never turns back, so each step's side follows from the step before it.
 * The processor can then work that out without waiting for the node. */
static progress follow_known(const cover *paths, const cover_step *steps, progress at) {
    const mesh_edge *edges = paths->walker.mesh->edges;
    int32_t next = at.step ? cover_neighbour(paths, at.node, steps[at.step].edge) : NONE;
    while (next != NONE) {
        cover_step taken = steps[at.step];
        at = (progress){next, taken.next};
        if (at.step == 0) {
            break;
        }
        int side = edges[taken.edge].exits[RIGHT] == steps[at.step].edge;
        next = paths->nodes.items[at.node].children[side];
    }
    return at;
}

static lift finish(cover *paths, const config_set *set, progress at) {
    at = follow_known(paths, set->steps, at);
    for (; at.step != 0; at.step = set->steps[at.step].next) {
        at.node = cover_enter(paths, at.node, set->steps[at.step].edge);
    }
    return (lift){set->goal, at.node};
}

lift config_set_lift_in(cover *paths, const config_set *set, int32_t index) {
    return finish(paths, set, (progress){COVER_ROOT, set->states[index].first_step});
}

/* Only one thread may add nodes, but earlier goals have made most of them. */
static void follow_known_nodes(budget *worker __attribute__((unused)), void *argument,
                               int32_t batch) {
    const lifting *job = argument;
    for (int32_t i = batch * CONFIGS_PER_BATCH;
         i < job->count && i < (batch + 1) * CONFIGS_PER_BATCH; i++) {
        job->states[i] = follow_known(job->paths, job->set->steps, job->states[i]);
    }
}

lift *config_set_lift_many(planner *p, const config_set *set, int32_t count) {
    lifting job = {&p->configs.paths, set, NEW(p->scope, progress, count), count};
    for (int32_t i = 0; i < count; i++) {
        job.states[i] = (progress){COVER_ROOT, set->states[i].first_step};
    }
    if (set->step_count >= STEPS_WORTH_THREADS && count > CONFIGS_PER_BATCH) {
        planner_parallel_for(p, (count + CONFIGS_PER_BATCH - 1) / CONFIGS_PER_BATCH,
                             follow_known_nodes, &job);
    }
    lift *lifts = NEW(p->scope, lift, count);
    for (int32_t i = 0; i < count; i++) {
        lifts[i] = finish(&p->configs.paths, set, job.states[i]);
    }
    scope_free(p->scope, job.states);
    return lifts;
}
