#include "plan/output/twist.h"

/* Angles that differ by less than this are equal: a robot that follows its cable back has a twist
 * of pi but for rounding. */
static const double ANGLE_NOISE = 1e-6;

typedef struct turner {
    double limit;
    double twist, yaw, cable;
} turner;

static double shorter_turn(double from, double to) {
    return remainder(to - from, 2 * M_PI);
}

/* The twist after the cable has swung to another direction. Straight over the anchor it could swing
 * either way, and takes the one that eases it. */
static double after_swing(double twist, double from, double to) {
    double swing = isnan(to) ? 0 : shorter_turn(from, to);
    bool is_tied = fabs(swing) > M_PI - ANGLE_NOISE && swing * twist < 0;
    return twist - swing + (is_tied ? copysign(2 * M_PI, swing) : 0);
}

/* The fewest whole turns to add to a twist, so that it keeps the limit while the cable swings from
 * one direction to the other. It ends within pi of 0 at the latest. */
static double unwinding(const turner *t, double twist, double from, double to) {
    double limit = t->limit + ANGLE_NOISE, added = 0;
    if (fabs(twist) > limit) {
        added = -copysign(2 * M_PI * ceil((fabs(twist) - limit) / (2 * M_PI)), twist);
    }
    if (fabs(after_swing(twist + added, from, to)) > limit) {
        added -= copysign(2 * M_PI, twist + added);
    }
    return added;
}

/* A turn counter gives the whole turns, and a yaw, if there is one, the rest. */
static turner turner_at_start(const tether_request *r, double first_yaw, double cable) {
    turner t = {r->twist_limit < 0 ? INFINITY : greater(r->twist_limit, M_PI),
                r->twist ? *r->twist : 0, r->start_yaw ? *r->start_yaw : NAN, cable};
    if (isnan(t.cable)) {
        t.cable = isnan(t.yaw) || !r->twist ? first_yaw : t.yaw - t.twist;
    }
    if (isnan(t.yaw)) {
        t.yaw = r->twist ? t.cable + t.twist : first_yaw;
    }
    t.twist += shorter_turn(t.twist, t.yaw - t.cable);
    return t;
}

void choose_turns(const tether_request *r, tether_waypoint *poses, const pose_bearing *bearings,
                  size_t count) {
    turner t = turner_at_start(r, poses[0].yaw, bearings[0].cable);
    bool knows_start = r->twist || (r->start_yaw && !isnan(*r->start_yaw));
    for (size_t i = 0; i < count; i++) {
        tether_waypoint *pose = &poses[i];
        pose_bearing here = bearings[i];
        t.twist = after_swing(t.twist, t.cable, here.cable);
        t.cable = isnan(here.cable) ? t.cable : here.cable;
        if (!isnan(pose->goal_yaw)) {
            double turn = shorter_turn(t.yaw, pose->goal_yaw);
            pose->goal_turn = turn + unwinding(&t, t.twist + turn, 0, NAN);
        }
        double turn = shorter_turn(t.yaw, pose->yaw);
        t.twist += turn;
        t.yaw = pose->yaw;
        if (isnan(here.cable) && here.run_end > i) { /* the cable will come out behind it */
            t.twist = after_swing(t.twist, t.cable, t.yaw);
            t.cable = t.yaw;
        }
        double added = unwinding(&t, t.twist, t.cable, bearings[here.run_end].cable);
        pose->twist = t.twist += added;
        pose->turn = i > 0 || knows_start ? turn + added : 0;
    }
}
