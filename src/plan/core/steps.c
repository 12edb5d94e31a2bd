#include "plan/core/steps.h"

#include "base/sort.h"

typedef ARRAY(heap_entry) share_list;

/* The shares of a step at which it crosses a strand of the cable. */
static void add_crossings(planner *p, lift cable, point from, point to, share_list *shares) {
    bend_list *line = &p->configs.line;
    cover_taut_line(p->scope, p->configs.cables, cable, line);
    for (int32_t i = 1; i < line->count; i++) {
        point a = line->items[i - 1].at, b = line->items[i].at;
        if (segments_cross(from, to, a, b)) {
            double before = (double)orient(a, b, from), after = (double)orient(a, b, to);
            PUSH(p->scope, *shares, (heap_entry){before / (before - after), 0});
        }
    }
}

/* A crossing begins or ends where the robot drives over its cable, or where the cable swings over
 * the anchor. The latter happens once, so a crossing that neither end has lies beside one of the
 * former. */
bool step_keeps_rules(planner *p, lift cable, point to) {
    if (planner_rules_are_convex(p)) {
        return true;
    }
    cover *cables = p->configs.cables;
    share_list shares = {0};
    add_crossings(p, cable, cable.at, to, &shares);
    add_crossings(p, cover_advance(cables, cable, to), cable.at, to, &shares);
    double aside = GRAZE / greater(point_distance(cable.at, to), GRAZE);
    bool meets = true;
    for (int32_t i = 0; i < 2 * shares.count && meets; i++) {
        double share = clamp(shares.items[i / 2].key + (i % 2 ? aside : -aside), 0, 1);
        lift beside = cover_move(cables, cable,
                                 point_nearest(vec_between(vec_of(cable.at), vec_of(to), share)));
        meets = beside.node != NONE && cable_keeps_rules(p, &p->configs, &p->budget, beside);
    }
    scope_free(p->scope, shares.items);
    return meets;
}

bool line_keeps_rules(planner *p, lift cable, const point *line, int32_t count) {
    for (int32_t i = 1; i < count && !planner_rules_are_convex(p); i++) {
        if (!step_keeps_rules(p, cable, line[i])) {
            return false;
        }
        cable = cover_advance(p->configs.cables, cable, line[i]);
        if (!cable_keeps_rules(p, &p->configs, &p->budget, cable)) {
            return false;
        }
    }
    return true;
}

bool line_keeps_out(planner *p, lift from, const point *points, int32_t count) {
    return !p->zones ||
           keep_out_allows(p->zones, p->scope, cover_place(&p->configs.paths, from), points, count);
}

lift planner_step(planner *p, lift from, point to) {
    lift state = cover_move(&p->configs.paths, from, to);
    bool is_allowed =
        planner_admits(p, state) && line_keeps_out(p, from, &to, 1) &&
        (planner_rules_are_convex(p) || step_keeps_rules(p, config_cable(&p->configs, from), to));
    return is_allowed ? state : (lift){to, NONE};
}
