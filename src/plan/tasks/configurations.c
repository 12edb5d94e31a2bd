#include "plan/tasks/configurations.h"

#include "base/sort.h"
#include "plan/core/time_limit.h"
#include "plan/output/result.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/zones/arrival.h"
#include "plan/zones/tuning.h"

enum { MAX_LISTED = 1 << 16, MAX_LIMIT = 1 << 20 };

static const tether_goal_states *describe_goal(planner *p, const goal *g, int32_t limit) {
    tether_goal_states *described = NEW_ZEROED(p->report->memory, tether_goal_states, 1);
    described->complete = !g->set || config_set_is_complete(g->set);
    if (!g->set) {
        return described;
    }
    int32_t count = g->set->count < limit ? g->set->count : limit;
    const tether_state **laid = NEW(p->scope, const tether_state *, count);
    heap_entry *order = config_set_sorted(p->scope, g->set);
    double longest = 0;
    for (int32_t i = 0; i < count; i++) {
        laid[i] =
            result_state(p, config_cable(&p->configs, config_set_lift(p, g->set, order[i].item)));
        longest = order[i].key;
        /* The set summed each length from its other end, which may differ in the last digit. */
        order[i] = (heap_entry){laid[i]->paid_out, i};
        if (i + 1 < count && (budget_expired(&p->budget) ||
                              scope_bytes(p->report->memory) > scope_room(p->scope) / 4)) {
            count = i + 1;
            described->complete = false;
        }
    }
    sort_entries(order, count);
    const tether_state **states = NEW(p->report->memory, const tether_state *, count);
    for (int32_t i = 0; i < count; i++) {
        states[i] = laid[order[i].item];
    }
    described->states = states;
    described->state_count = (size_t)count;
    described->count = (size_t)(described->complete ? g->set->count : count);
    if (!described->complete && (count < limit || longest > g->set->unlisted_from + ROUNDING)) {
        report_warn(p, "list_cut_short",
                    "The search at goal %d ran out of time or room. States with over "
                    "%.10g of cable may be missing.",
                    g->index,
                    planner_to_world(p, greater(lesser(g->set->unlisted_from, longest), 0)));
    }
    return described;
}

void task_configurations(planner *p) {
    int32_t count = (int32_t)p->request.goal_count;
    int32_t limit = p->request.limit < MAX_LIMIT ? (int32_t)p->request.limit : MAX_LIMIT;
    goal *goals = snap_goals(p);
    /* One more than asked for, so that a list of exactly `limit` states is known to be complete. */
    gcp_options options = {p->limit, limit + 1, gcp_cap(p, count, MAX_LISTED),
                           planner_deadline(p, 1), true};
    options.pool = p->zones ? LISTED_AMONG_ZONES * options.pool : options.pool;
    gcp_for_goals(p, goals, count, options);
    goals_count_hits(p, goals, count);

    const tether_goal_states **described =
        NEW(p->report->memory, const tether_goal_states *, count);
    size_t *sizes = NEW(p->report->memory, size_t, count);
    for (int32_t i = 0; i < count; i++) {
        if (p->zones && goals[i].set) {
            goals[i].set = arrival_filter(p, goals[i].set, limit + 1);
        }
        described[i] = describe_goal(p, &goals[i], limit);
        sizes[i] = described[i]->count;
    }
    p->report->result.goals = described;
    p->stats->configurations = sizes;
    p->report->result.goal_count = p->stats->configuration_count = (size_t)count;
}
