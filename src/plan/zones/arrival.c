#include "plan/zones/arrival.h"

#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/zones/flood.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

static zoned_leg leg_from_start(planner *p, lift state) {
    return zoned_leg_between(p, p->start, state, p->limit, ZONED_LEG_STEPS, NULL);
}

static void offer_visit(planner *p, int32_t index, place at, arrival *best) {
    lift state = flood_state(p->aids.flood, p, index, at);
    if (state.node == NONE) {
        return;
    }
    lift cable = config_cable(&p->configs, state);
    double most =
        greater(p->aids.flood->visits.items[index].level, cover_distance(p->configs.cables, cable));
    if (most < best->cable && rules_keep_wrap(p, &p->configs, state) &&
        cable_keeps_rules(p, &p->configs, &p->budget, cable)) {
        *best = (arrival){state, most, false};
    }
}

/* The flood goes on from where the planner's last call left it. */
static arrival flood_to(planner *p, place at) {
    flood *f = p->aids.flood = p->aids.flood ? p->aids.flood : flood_open(p->scope, p, INFINITY);
    int32_t triangle = keep_out_place(p->zones, p->scope, at).triangle;
    arrival best = {{at.at, NONE}, INFINITY, false};
    for (int32_t i = f->first_visit[triangle]; i != NONE; i = f->visits.items[i].next_visit) {
        offer_visit(p, i, at, &best);
    }
    while (best.cable > p->limit && heap_least(&f->open) < best.cable) {
        int32_t next = flood_next(f, p);
        if (next != NONE && f->visits.items[next].triangle == triangle) {
            offer_visit(p, next, at, &best);
        }
    }
    best.state.node = best.cable <= p->limit ? best.state.node : NONE;
    best.is_ruled_out = f->exact_until > p->limit;
    return best;
}

arrival arrival_find(planner *p, place at, const config_set *listed) {
    bool is_ruled_out = config_set_is_complete(listed) && listed->count <= STATES_TRIED;
    for (int32_t i = 0; i < listed->count && i < STATES_TRIED; i++) {
        planner_check_time(p);
        zoned_leg tried = leg_from_start(p, config_set_lift(p, listed, i));
        if (tried.end.node != NONE) {
            double cable = listed->states[i].cable;
            return (arrival){cable <= p->limit ? tried.end : (lift){at.at, NONE}, cable, false};
        }
        is_ruled_out &= tried.bound == INFINITY;
    }
    arrival found = flood_to(p, at);
    found.is_ruled_out |= is_ruled_out;
    return found;
}

config_set *arrival_filter(planner *p, const config_set *listed, int32_t wanted) {
    config_set *kept = scope_copy(p->scope, listed, 1, sizeof *kept);
    const heap_entry *order = config_set_sorted(p->scope, listed);
    kept->states = NEW(p->scope, listed_config, listed->count);
    kept->count = 0;
    budget in_time = budget_until(p->budget, planner_deadline(p, 1));
    for (const heap_entry *next = order; next < order + listed->count; next++) {
        zoned_leg tried = {{listed->goal, NONE}, INFINITY, 0};
        bool is_needed = kept->count < wanted;
        if (!p->budget.expired &&
            (is_needed || (config_set_is_complete(kept) && !budget_expired(&in_time)))) {
            tried = leg_from_start(p, config_set_lift(p, listed, next->item));
        }
        if (tried.end.node != NONE) {
            kept->states[kept->count++] = listed->states[next->item];
        } else if (tried.bound < INFINITY) {
            kept->unlisted_from = lesser(kept->unlisted_from, next->key);
        }
    }
    return kept;
}
