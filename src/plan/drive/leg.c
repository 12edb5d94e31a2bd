#include "plan/drive/leg.h"

#include "plan/core/time_limit.h"
#include "plan/drive/arc_trim.h"
#include "plan/report/report.h"
#include "plan/zones/zoned_leg.h"

driven_leg leg_between(planner *p, lift from, lift to, point_list line, double *taut_length) {
    driven_leg leg = {from, to, config_cable(&p->configs, from), p->limit,
                      .is_given = line.count > 0};
    double at_start = cover_distance(p->configs.cables, leg.cable);
    if (at_start > p->limit) {
        leg.limit = at_start + ROUNDING;
    }
    PUSH(p->scope, leg.path, from.at);
    for (int32_t i = 1; i < line.count; i++) {
        PUSH(p->scope, leg.path, line.items[i]);
    }
    *taut_length +=
        leg.is_given ? polyline_length(line.items, line.count)
                     : zoned_leg_between(p, from, to, p->limit, MAX_SEARCH_STEPS, &leg.path).length;
    if (*taut_length == INFINITY) {
        planner_out_of_time(p, p->scope);
    }
    point tightest = from.at;
    if ((leg.is_given || p->zones || config_cover_is_disc(&p->configs)) &&
        !trim_arcs(p, &leg, &tightest)) {
        report_refuse(p, vec_of(tightest), TETHER_INVALID_TETHER, "/tether_length",
                      "The cable is too taut to round a corner within tolerance. Lengthen it a "
                      "little, or lower tolerance.");
    }
    return leg;
}
