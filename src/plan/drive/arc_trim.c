#include "plan/drive/arc_trim.h"

#include "geometry/mesh/locate.h"
#include "map/growing/offset.h"

/* Each round halves the turn at a tip, and its rounding may use up one unit of clearance. */
enum { MAX_ROUNDS = OFFSET_MARGIN - 8, BISECTIONS = 30 };

/* Appends the deepest clear cut across the corner at `tip`, or the tip itself if there is none. */
static void cut_tip(planner *p, point_list *path, point tip, point after, double clearance) {
    vec at = vec_of(tip), ends[2] = {vec_of(LAST(*path)), vec_of(after)};
    point best[2] = {tip, tip};
    /* No obstacle can hide inside a cut that is shorter than the radius. */
    double clear = 0, blocked = p->space->radius;
    for (int i = 0; i < BISECTIONS && blocked - clear > 1; i++) {
        double depth = (clear + blocked) / 2;
        point cut[2];
        for (int side = 0; side < 2; side++) {
            double reach = lesser(depth, vec_distance(at, ends[side]));
            cut[side] = point_nearest(vec_step(at, vec_heading(at, ends[side]), reach));
        }
        if (mesh_first_contact(planner_solid_mesh(p), vec_of(cut[0]), vec_of(cut[1]), clearance) <
            INFINITY) {
            blocked = depth;
        } else {
            clear = depth;
            best[0] = cut[0];
            best[1] = cut[1];
        }
    }
    for (int side = 0; side < 2; side++) {
        if (!point_equal(best[side], LAST(*path)) && !point_equal(best[side], after)) {
            PUSH(p->scope, *path, best[side]);
        }
    }
}

bool trim_arcs(planner *p, driven_leg *leg, point *tightest) {
    cover *cables = p->configs.cables;
    point_list *path = &leg->path;
    for (int round = 0; round <= MAX_ROUNDS; round++) {
        point_list trimmed = {0};
        PUSH(p->scope, trimmed, path->items[0]);
        lift at = leg->cable;
        leg->most_cable = 0;
        leg->most_wrap = (wrapping){0};
        for (int32_t i = 1; i < path->count; i++) {
            at = cover_advance(cables, at, path->items[i]);
            double length = cover_distance(cables, at);
            leg->most_wrap = wrapping_worst(leg->most_wrap, cable_wrapping(&p->configs, at, 0));
            if (i + 1 < path->count && length > leg->most_cable) {
                leg->most_cable = length;
                *tightest = at.at;
            }
            if (length > leg->limit && i + 1 < path->count) {
                cut_tip(p, &trimmed, at.at, path->items[i + 1],
                        p->space->radius + MAX_ROUNDS + 2 - round);
            } else {
                PUSH(p->scope, trimmed, at.at);
            }
        }
        scope_free(p->scope, path->items);
        *path = trimmed;
        if (leg->most_cable <= leg->limit) {
            return true;
        }
    }
    return false;
}
