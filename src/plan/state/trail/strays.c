#include "plan/state/trail/strays.h"

#include "plan/core/time_limit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/given_bends.h"

/* The trail's stride is the median of this many steps on each side. It takes three to tell. */
enum { STEPS_EACH_SIDE = 4, LEAST_STEPS = 3 };

/* The most positions in a row that can be strays. */
enum { LONGEST_RUN = 8 };

/* In strides: the most that a robot goes in a step; a jump that is enough by itself, for each
 * position of the run; and one that is enough if it is over `snap`, and the robot cannot have
 * driven it. */
enum { FASTEST_STEP = 3, FAR_JUMP = 4, BLOCKED_JUMP = 2 };

/* Some positions, between the part of the trail that ends before them and the one after. */
typedef struct excursion {
    point_span before, run, after;
} excursion;

/* The lower median of the steps beside the run, or infinity if they are too few. */
static double stride_beside(excursion e) {
    double steps[2 * STEPS_EACH_SIDE];
    int count = 0;
    for (int32_t i = 1; i <= STEPS_EACH_SIDE; i++) {
        if (i < e.before.count) {
            const point *at = e.before.points + e.before.count - i;
            steps[count++] = point_distance(at[-1], at[0]);
        }
        if (i < e.after.count) {
            steps[count++] = point_distance(e.after.points[i - 1], e.after.points[i]);
        }
    }
    double median = INFINITY;
    for (int i = 0; i < count && count >= LEAST_STEPS; i++) {
        int no_longer = 0;
        for (int k = 0; k < count; k++) {
            no_longer += steps[k] <= steps[i];
        }
        median = 2 * no_longer >= count ? lesser(median, steps[i]) : median;
    }
    return median;
}

/* A planned path has long steps among short ones too, but leaves its arcs along their tangents. */
static bool turns_sharply(point a, point b, point c) {
    return vec_dot(vec_heading(vec_of(a), vec_of(b)), vec_heading(vec_of(b), vec_of(c))) <
           M_SQRT1_2;
}

static bool is_abrupt(excursion e) {
    const point *from = e.before.points + e.before.count - 1, *to = e.after.points;
    return e.before.count == 1 || e.after.count == 1 ||
           turns_sharply(from[-1], from[0], e.run.points[0]) ||
           turns_sharply(e.run.points[e.run.count - 1], to[0], to[1]);
}

static bool is_stray(const planner *p, excursion e) {
    point from = e.before.points[e.before.count - 1], to = e.after.points[0];
    /* Each stray is further from both ends than they are from each other. */
    double chord = point_distance(from, to), pace = chord / (e.run.count + 1), jump = INFINITY,
           spread = 0;
    for (int32_t i = 0; i < e.run.count && jump > chord; i++) {
        point at = e.run.points[i];
        jump = lesser(jump, lesser(point_distance(from, at), point_distance(at, to)));
        spread = greater(spread, point_distance(e.run.points[0], at));
    }
    double stride = jump > chord ? stride_beside(e) : INFINITY;
    if (jump <= BLOCKED_JUMP * stride || pace > FASTEST_STEP * stride) {
        return false;
    }
    bool is_drivable = could_drive(p, e.run.points[e.run.count - 1], to);
    for (int32_t i = 0; i < e.run.count; i++) {
        if (is_on_corner(p, e.run.points[i])) {
            return false;
        }
        is_drivable =
            is_drivable && could_drive(p, i ? e.run.points[i - 1] : from, e.run.points[i]);
    }
    bool is_lone = spread <= FASTEST_STEP * stride;
    return (is_lone && is_abrupt(e) && jump > FAR_JUMP * e.run.count * greater(stride, pace)) ||
           (!is_drivable && jump > snap_distance(p));
}

/* How many of the points that begin `rest` are strays. */
static int32_t count_strays(const planner *p, point_span before, point_span rest) {
    for (int32_t count = 1; count <= LONGEST_RUN && count < rest.count; count++) {
        excursion e = {before, {rest.points, count}, {rest.points + count, rest.count - count}};
        if (is_stray(p, e)) {
            return count;
        }
    }
    return 0;
}

static point_list without_repeats(scope *s, point_span line) {
    point_list distinct = {scope_copy(s, line.points, (size_t)line.count, sizeof(point)), 1,
                           line.count};
    for (int32_t i = 1; i < line.count; i++) {
        if (!point_equal(line.points[i], LAST(distinct))) {
            distinct.items[distinct.count++] = line.points[i];
        }
    }
    return distinct;
}

point_list without_strays(planner *p, point_span line) {
    point_list all = without_repeats(p->scope, line);
    int32_t kept = first_position(p, (point_span){all.items, all.count});
    for (int32_t i = kept; i < all.count;) {
        planner_check_time(p);
        int32_t strays = count_strays(p, (point_span){all.items, kept},
                                      (point_span){all.items + i, all.count - i});
        i += strays;
        all.items[kept++] = all.items[i++];
    }
    all.count = kept;
    return all;
}

bool ends_in_jump(const planner *p, point_span line) {
    int32_t first = first_position(p, line), last = line.count - 1;
    if (last - first <= STEPS_EACH_SIDE) {
        return false;
    }
    double jump = point_distance(line.points[last - 1], line.points[last]);
    double longest = 0;
    for (int32_t i = last - STEPS_EACH_SIDE; i < last; i++) {
        longest = greater(longest, point_distance(line.points[i - 1], line.points[i]));
    }
    return jump > greater(FAR_JUMP * longest, 2 * snap_distance(p)) &&
           turns_sharply(line.points[last - 2], line.points[last - 1], line.points[last]);
}
