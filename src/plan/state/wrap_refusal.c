#include "plan/state/wrap_refusal.h"

#include "plan/core/time_limit.h"
#include "plan/gcp/within_wrap.h"
#include "plan/search/cable_search.h"
#include "plan/state/given_wrap.h"
#include "plan/state/points/snap.h"
#include "plan/zones/arrival.h"
#include "plan/zones/flood.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

/* A cable that would serve if a limit were raised. It is INFINITY long if none is known. */
typedef struct cure {
    double cable, wrap;
    const cover *paths;
    lift state;
} cure;

static const cure NO_CURE = {.cable = INFINITY, .wrap = INFINITY};

static cure cure_of(config_cover *c, lift state) {
    return (cure){config_paid_out(c, state), config_wrapping(c, state, 0).angle, &c->paths, state};
}

static cure least_cable(cable_search *s, double most_wrap) {
    s->rules.limit = LONGEST_CABLE;
    s->rules.most_wrap.angle = most_wrap;
    cable_search_begin(s, true);
    cure best = NO_CURE;
    for (lift state; (state = cable_search_next(s, best.cable, WRAP_CURE_STEPS)).node != NONE;) {
        cure found = cure_of(&s->configs, state);
        best = found.cable < best.cable ? found : best;
    }
    return best;
}

/* Branch and bound: each state that is found lowers the limit for the rest. */
static cure least_wrap(cable_search *s, cure best) {
    s->rules.most_wrap.angle = lesser(best.wrap - WRAP_NOISE, LONGEST_CABLE);
    cable_search_begin(s, true);
    for (lift state; (state = cable_search_next(s, INFINITY, WRAP_CURE_STEPS)).node != NONE;) {
        best = cure_of(&s->configs, state);
        s->rules.most_wrap.angle = best.wrap - WRAP_NOISE;
    }
    return best;
}

/* The limit on wrap is blamed if raising it alone would do. Else the protected shapes are, unless
 * the cable would be too short without them too. */
static cure find_cure(planner *p, cable_search *s, lift shortest, tether_skipped *entry) {
    wrapping plain = config_wrapping(&p->configs, shortest, 0), most = p->most_wrap;
    cure known = plain.on_protected ? NO_CURE : cure_of(&p->configs, shortest);
    bool is_long_enough = config_paid_out(&p->configs, shortest) <= p->limit;
    if (is_long_enough && most.angle < INFINITY) {
        cure best = least_wrap(s, known);
        if (best.cable < INFINITY) {
            entry->reason = TETHER_REASON_TOO_MUCH_WRAP;
            entry->required_wrap_limit = best.wrap;
            return best;
        }
    }
    cure best = wrapping_is_within(plain, most) ? known : least_cable(s, most.angle);
    if (best.cable == INFINITY && most.angle < INFINITY) {
        best = known.cable < INFINITY ? known : least_cable(s, INFINITY);
    }
    entry->reason = is_long_enough || best.cable == INFINITY ? TETHER_REASON_CABLE_NOT_ALLOWED
                                                             : TETHER_REASON_TETHER_TOO_SHORT;
    if (best.cable < INFINITY) {
        entry->required_tether_length = best.cable > p->limit ? planner_to_world(p, best.cable) : 0;
        entry->required_wrap_limit = best.wrap > most.angle ? best.wrap : 0;
    }
    return best;
}

/* A disc may stand within the rules where it cannot come home within them. */
static bool start_is_cut_off(planner *p) {
    return p->start.node != NONE && !wrapping_is_within(p->wrap_on_legs, p->most_wrap) &&
           wrapping_is_within(cable_wrapping(&p->configs, config_cable(&p->configs, p->start), 0),
                              p->most_wrap);
}

/* A tour that goes on without the goal needs its time more than the best cure does. */
static double cure_deadline(const planner *p, const goal *g) {
    return p->request.skip_unreachable && g->index != NONE
               ? planner_deadline(p, UNTIL_WRAP_CURES)
               : planner_deadline(p, 1) + GRACE_MS / 4.0;
}

tether_skipped settle_within_wrap(planner *p, goal *g, bool is_ruled_out) {
    tether_skipped entry = {.goal = (size_t)g->index};
    const config_set *shortest = shortest_allowed_config(p, g->place);
    if (shortest->count == 0) {
        entry.reason = TETHER_REASON_SELF_CROSSING;
        entry.unproven = !is_ruled_out && shortest->unlisted_from <= p->limit;
        return entry;
    }
    lift state = config_set_lift(p, shortest, 0);
    if (planner_admits(p, state)) {
        g->set = shortest;
        return entry;
    }
    /* Among zones, a search may have ruled out only the ways to a state. */
    is_ruled_out = (is_ruled_out && !p->zones) || shortest->unlisted_from > p->limit ||
                   (g->set && config_set_is_complete(g->set));
    if (!is_ruled_out && (!g->set || g->set->cut_short)) {
        g->set = shortest_within_wrap(p, g->place);
        if (g->set->count > 0) {
            return entry;
        }
        is_ruled_out = config_set_is_complete(g->set);
    }
    entry.unproven = !is_ruled_out || start_is_cut_off(p);
    budget b = budget_until(p->budget, cure_deadline(p, g));
    scope *scratch = scope_open(p->scope);
    cure found = find_cure(p, cable_search_open(scratch, p, &b, g->place), state, &entry);
    if (found.paths && entry.reason == TETHER_REASON_TETHER_TOO_SHORT &&
        entry.required_wrap_limit == 0) {
        cover *paths = &p->configs.paths;
        g->set = config_set_of_one(p, cover_replay(paths, cover_origin(paths), found.paths,
                                                   cover_origin(found.paths), found.state));
    }
    scope_close(scratch);
    return entry;
}

typedef struct zoned_cure {
    planner *planner;
    place goal;
    double too_little, enough;
} zoned_cure;

/* The most wrap on a way around the zones that keeps this limit, or INFINITY if none is found. */
static double wrap_around_zones(planner *p, place at, double limit) {
    scope *scratch = scope_open(p->scope);
    p->most_wrap.angle = p->wrap_on_legs.angle = limit + WRAP_NOISE;
    p->aids.flood = flood_open(scratch, p, p->limit);
    lift state = arrival_find(p, at, shortest_within_wrap(p, at)).state;
    scope_close(scratch);
    point_list path = {0};
    if (state.node == NONE ||
        zoned_leg_between(p, p->start, state, p->limit, ZONED_LEG_STEPS, &path).end.node == NONE) {
        return INFINITY;
    }
    double most = config_wrapping(&p->configs, state, 0).angle;
    lift cable = config_cable(&p->configs, p->start);
    for (int32_t i = 0; i < path.count; i++) {
        cable = cover_advance(p->configs.cables, cable, path.items[i]);
        most = greater(most, cable_wrapping(&p->configs, cable, 0).angle);
    }
    return most;
}

/* What is enough without the zones, as a rule, still is. Otherwise this bisects. */
static void seek_zoned_cure(scope *s __attribute__((unused)), void *argument) {
    zoned_cure *c = argument;
    double limit = c->too_little;
    for (int i = 0; i < ZONED_WRAP_TRIES && c->enough > c->too_little + WRAP_NOISE; i++) {
        double found = wrap_around_zones(c->planner, c->goal, limit);
        c->enough = lesser(c->enough, found);
        c->too_little = found < INFINITY ? c->too_little : limit;
        limit = lesser((c->too_little + c->enough) / 2, LONGEST_CABLE);
        planner_check_time(c->planner);
    }
}

void blame_wrap_among_zones(planner *p, const goal *g, tether_skipped *entry) {
    bool is_blamed = entry->reason == TETHER_REASON_TOO_MUCH_WRAP;
    if (p->most_wrap.angle == INFINITY || (!is_blamed && entry->reason != TETHER_REASON_KEPT_OUT)) {
        return;
    }
    const planner before = *p;
    zoned_cure c = {p, g->place, is_blamed ? entry->required_wrap_limit : p->most_wrap.angle,
                    INFINITY};
    p->budget = budget_until(p->budget, cure_deadline(p, g));
    tether_status status = scope_try(p->scope, seek_zoned_cure, &c, 1U << TETHER_TIME_LIMIT).status;
    p->budget = budget_until(p->budget, before.budget.deadline_ms);
    p->most_wrap = before.most_wrap;
    p->wrap_on_legs = before.wrap_on_legs;
    p->aids.flood = before.aids.flood;
    if (c.enough < INFINITY && c.enough > p->most_wrap.angle) {
        entry->reason = TETHER_REASON_TOO_MUCH_WRAP;
        entry->required_wrap_limit = c.enough;
    } else if (status == TETHER_OK) {
        entry->reason = TETHER_REASON_KEPT_OUT;
        entry->required_wrap_limit = 0;
    }
}

const char *describe_wrap_refusal(const planner *p, const tether_skipped *entry) {
    const tether_request *r = &p->request;
    scope *s = p->scope;
    const char *doubt =
        entry->unproven ? " by the best way found, though it is not proven that no other will do"
                        : "";
    const char *also =
        entry->required_wrap_limit > 0
            ? scope_format(s, " and a wrap_limit of %.10g", enough_wrap(entry->required_wrap_limit))
            : "";
    if (entry->reason == TETHER_REASON_TOO_MUCH_WRAP) {
        return scope_format(s,
                            "needs the cable to wrap %.10g radians%s, but wrap_limit is %.10g. "
                            "Raise it or move the anchor",
                            enough_wrap(entry->required_wrap_limit), doubt, r->wrap_limit);
    }
    if (entry->reason == TETHER_REASON_TETHER_TOO_SHORT) {
        return scope_format(s,
                            "needs %.10g of cable%s%s, but tether_length is %.10g. Lengthen it or "
                            "move the anchor",
                            entry->required_tether_length, also, doubt, r->tether_length);
    }
    if (entry->reason == TETHER_REASON_SELF_CROSSING) {
        return describe_problem(entry->reason);
    }
    return scope_format(
        s, "needs the cable to bend around a shape in protected%s. Move the anchor or the shape%s",
        doubt,
        entry->required_tether_length > 0
            ? scope_format(s, ", or go another way with %.10g of cable%s",
                           entry->required_tether_length, also)
            : "");
}
