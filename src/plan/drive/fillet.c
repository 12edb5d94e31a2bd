#include "plan/drive/fillet.h"

#include "map/growing/offset.h"
#include "plan/drive/room.h"
#include "plan/drive/tuning.h"

/* On a shorter curve, rounding to the lattice would make bends of its own. */
enum { LEAST_REACH = 256, MOST_POINTS = 20, TRIES = 3 };

typedef struct filleter {
    scope *scope;
    const mesh *mesh;
    double radius;
    point_list done, ahead; /* each has the point next to the bend in hand last */
} filleter;

/* A point some way along one of the two lists. */
typedef struct cut {
    vec at;
    int32_t kept;        /* how many of the list's points lie beyond it */
    bool is_new;         /* it is none of those points */
    bool is_straight_on; /* from the bend */
} cut;

static double bend_angle(vec before, vec at, vec after) {
    vec in = vec_minus(at, before), out = vec_minus(after, at);
    return fabs(atan2(vec_cross(in, out), vec_dot(in, out)));
}

/* Prefers a point of the list, so as to leave no stub of a segment. */
static cut cut_at(const point_list *side, vec from, double reach) {
    double left = reach;
    for (int32_t i = side->count - 1;; i--) {
        vec to = vec_of(side->items[i]);
        double length = vec_distance(from, to);
        if (i == 0 ? length <= left + reach / 4 : fabs(length - left) <= reach / 4) {
            return (cut){to, i + 1, false, i + 1 == side->count};
        }
        if (length > left) {
            return (cut){vec_between(from, to, left / length), i + 1, true, i + 1 == side->count};
        }
        left -= length;
        from = to;
    }
}

/* A polygon of tangents to the parabola that leaves one cut and meets the other in line with the
 * bend. Right beside a stop it would be a hook, so there it is the chord. Returns the number of its
 * points, the cuts included. */
static int curve_between(vec first, vec bend, vec last, point *curve) {
    double arms[2] = {vec_distance(first, bend), vec_distance(bend, last)};
    bool is_hook = lesser(arms[0], arms[1]) < greater(arms[0], arms[1]) / 3;
    double wanted = greater(ceil(bend_angle(first, bend, last) / FILLET_BEND), 2);
    int bends = is_hook ? 0 : (int)lesser(wanted, MOST_POINTS - 2);
    curve[0] = point_nearest(first);
    for (int i = 0; i < bends; i++) {
        double t = (double)i / bends, u = (double)(i + 1) / bends;
        curve[i + 1] =
            point_nearest(vec_between(vec_between(first, bend, t), vec_between(bend, last, t), u));
    }
    curve[bends + 1] = point_nearest(last);
    return bends + 2;
}

/* Whether a cut adds a bend to the path. A curve, unlike a chord, begins straight on. */
static bool is_bend(cut end, int curve_points) {
    return end.is_new && (!end.is_straight_on || curve_points == 2);
}

static bool try_fillet(filleter *f, point bend, double clearance, double reach) {
    cut first = cut_at(&f->done, vec_of(bend), reach),
        last = cut_at(&f->ahead, vec_of(bend), reach);
    point curve[MOST_POINTS];
    int count = curve_between(first.at, vec_of(bend), last.at, curve);
    double at_ends =
        clearance_at(f->mesh, curve[0], clearance_at(f->mesh, curve[count - 1], clearance));
    double least = greater(CLEARANCE_KEPT * at_ends, f->radius + OFFSET_MARGIN);
    if (line_clearance(f->mesh, curve, count, least) < least) {
        return false;
    }
    f->done.count = first.kept;
    f->ahead.count = last.kept;
    for (int i = !is_bend(first, count); i < count - !is_bend(last, count); i++) {
        PUSH(f->scope, f->done, curve[i]);
    }
    return true;
}

static bool fillet_bend(filleter *f, point bend, double preferred) {
    if (bend_angle(vec_of(LAST(f->done)), vec_of(bend), vec_of(LAST(f->ahead))) <= SHARP_BEND) {
        return false;
    }
    double clearance = clearance_at(f->mesh, bend, preferred), reach = FILLET_REACH * clearance;
    for (int i = 0; i < TRIES && reach >= LEAST_REACH; i++) {
        if (try_fillet(f, bend, clearance, reach)) {
            return true;
        }
        reach /= 2;
    }
    return false;
}

/* Returns whether it rounded any bend. */
static bool fillet_pass(filleter *f, double preferred) {
    bool has_changed = false;
    while (f->done.count > 1) {
        point last = f->done.items[--f->done.count];
        PUSH(f->scope, f->ahead, last);
    }
    while (f->ahead.count > 0) {
        point bend = f->ahead.items[--f->ahead.count];
        if (f->ahead.count > 0 && fillet_bend(f, bend, preferred)) {
            has_changed = true;
        } else {
            PUSH(f->scope, f->done, bend);
        }
    }
    return has_changed;
}

void fillet_path(scope *s, const mesh *m, point_list *path, double radius, double preferred) {
    filleter f = {s, m, radius, *path, {0}};
    for (int pass = 0; pass < FILLET_PASSES && fillet_pass(&f, preferred); pass++) {
    }
    *path = f.done;
}
