#include "plan/drive/leg.h"

#include "plan/drive/arc_trim.h"

driven_leg leg_shortest(planner *p, lift from, lift to, double *taut_length) {
    driven_leg leg = {from, to, config_cable(&p->configs, from), p->limit, {0}, 0};
    double at_start = cover_distance(p->configs.cables, leg.cable);
    if (at_start > p->limit) {
        leg.limit = at_start + ROUNDING;
    }
    PUSH(p->scope, leg.path, from.at);
    *taut_length += funnel_shorten(&p->funnel, &p->configs.paths, from, to, &leg.path);
    point tightest = from.at;
    if (config_cover_is_disc(&p->configs) && !trim_arcs(p, &leg, &tightest)) {
        planner_note_refusal(p, vec_of(tightest));
        scope_fail(p->scope, TETHER_INVALID_TETHER, "/tether_length",
                   "The cable is too taut to round a corner within tolerance. Lengthen it a "
                   "little, or lower tolerance.");
    }
    return leg;
}
