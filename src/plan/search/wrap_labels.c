#include "plan/search/wrap_labels.h"

/* Sums of angles that differ by less than this are equal. */
static const double ANGLE_NOISE = 1e-12;

wrap_labels *wrap_labels_open(scope *s, config_cover *configs, wrapping most) {
    wrap_labels *l = NEW(s, wrap_labels, 1);
    *l = (wrap_labels){s, configs, most,
                       .first = NEW_ZEROED(s, int32_t, 2 * configs->space->mesh->convex_count)};
    PUSH(s, l->all, (wrap_label){.next = 0});
    return l;
}

static double turn_left(const wrap_labels *l, int32_t tangent, vec heading) {
    const corner *corners = l->configs->space->mesh->corners, *at = &corners[tangent / 2];
    bool is_left = tangent % 2 == LEFT;
    vec wall = vec_of(point_minus(corners[is_left ? at->previous : at->next].at, at->at));
    return atan2(is_left ? vec_cross(heading, wall) : vec_cross(wall, heading),
                 vec_dot(heading, wall));
}

/* Where the better way would have to turn back, it is not taut. Pulled taut it is shorter and wraps
 * less, but it may then rest on a protected corner. */
static double beats_up_to(const wrap_labels *l, const wrap_label *better, const wrap_label *other) {
    double ahead = other->turn_left - better->turn_left;
    double spare = l->most.angle < INFINITY ? other->wrap - better->wrap : INFINITY;
    if (spare + ahead < -ANGLE_NOISE) {
        return -INFINITY;
    }
    if (ahead <= ANGLE_NOISE || (l->most.on_protected && spare >= ahead)) {
        return INFINITY;
    }
    return better->turn_left + (l->most.on_protected ? (spare + ahead) / 2 : 0);
}

double wrap_labels_pass(wrap_labels *l, int32_t tangent, lift cable, double length) {
    config_cover *c = l->configs;
    double up_to = -INFINITY;
    if (!l->most.on_protected && !config_cover_is_disc(c) && c->protected_corners[tangent / 2]) {
        return up_to; /* each way can only go straight on */
    }
    wrap_label own = {length, cover_distance(c->cables, cable), cable_wrapping(c, cable, 0).angle,
                      turn_left(l, tangent, cable_direction(c, cable, vec_of(cable.at))),
                      l->first[tangent]};
    const wrap_label *all = l->all.items;
    for (int32_t i = own.next; i && up_to < INFINITY; i = all[i].next) {
        if (all[i].length <= own.length + COST_NOISE && all[i].cable <= own.cable + COST_NOISE) {
            up_to = greater(up_to, beats_up_to(l, &all[i], &own));
        }
    }
    if (up_to < INFINITY) {
        l->first[tangent] = l->all.count;
        PUSH(l->scope, l->all, own);
    }
    return up_to;
}

bool wrap_labels_beat(const wrap_labels *l, int32_t tangent, double up_to, point to) {
    point at = tangent_point(l->configs->space->mesh, tangent);
    return isinf(up_to) ? up_to > 0 : turn_left(l, tangent, vec_of(point_minus(to, at))) <= up_to;
}
