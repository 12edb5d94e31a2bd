#include "plan/state/trail/jitter.h"

#include "plan/core/time_limit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/given_bends.h"

/* Jitter turns back this often among this many points. White noise does at four in five. */
enum { LEAST_REVERSALS = 3, WINDOW = 8 };

/* The mean of so many positions is trusted, so a trail that turns back there truly does. */
enum { TRUSTED_COUNT = 16 };

typedef struct pool {
    vec mean;
    int32_t count;
    double reach; /* its longest step, which stands for the error; 0 if it is not jitter */
} pool;

/* The side to which the line turns back between two steps that `snap` can explain, or 0. */
static int reversal_at(const planner *p, const point *at) {
    point in = point_minus(at[0], at[-1]), out = point_minus(at[1], at[0]);
    double longer = greater(point_distance(at[-1], at[0]), point_distance(at[0], at[1]));
    if (point_dot(in, out) >= 0 || longer > 2 * snap_distance(p) || is_on_corner(p, at[0])) {
        return 0;
    }
    return point_cross(in, out) >= 0 ? 1 : -1;
}

static bool *find_jitter(planner *p, const point_list *line) {
    int *sides = NEW_ZEROED(p->scope, int, line->count);
    bool *is_jitter = NEW_ZEROED(p->scope, bool, line->count);
    for (int32_t last = 1; last < line->count - 1; last++) {
        planner_check_time(p);
        sides[last] = reversal_at(p, &line->items[last]);
        int reversals = 0, balance = 0;
        int32_t first = last;
        for (int32_t i = last; sides[last] != 0 && i > 0 && i > last - WINDOW; i--) {
            reversals += sides[i] != 0;
            balance += sides[i];
            first = sides[i] != 0 ? i : first;
        }
        if (reversals >= LEAST_REVERSALS && balance != reversals && balance != -reversals) {
            for (int32_t i = first; i <= last; i++) {
                is_jitter[i] = true;
            }
        }
    }
    scope_free(p->scope, sides);
    return is_jitter;
}

/* Infinite if the two are not to be pooled. */
static double distance_to_pool(pool a, pool b) {
    double distance = vec_distance(a.mean, b.mean);
    return a.reach > 0 && b.reach > 0 && distance <= greater(a.reach, b.reach) ? distance
                                                                               : INFINITY;
}

/* Pools the middle one of three with its nearer neighbour, if the line turns back at it. Returns
 * the index of the one that is then spare, or 0. */
static int pool_reversal(pool three[3]) {
    double before = distance_to_pool(three[0], three[1]),
           after = distance_to_pool(three[1], three[2]);
    if (three[1].count >= TRUSTED_COUNT || lesser(before, after) == INFINITY ||
        vec_dot(vec_minus(three[1].mean, three[0].mean), vec_minus(three[2].mean, three[1].mean)) >
            0) {
        return 0;
    }
    int spare = before < after ? 1 : 2;
    pool *a = &three[spare - 1], b = three[spare];
    *a = (pool){vec_between(a->mean, b.mean, (double)b.count / (a->count + b.count)),
                a->count + b.count, greater(a->reach, b.reach)};
    return spare;
}

/* Pooling the last three may make the line turn back at the pool before them. */
static int32_t pool_latest(pool *pools, int32_t count) {
    for (int32_t middle = count - 2; middle > 0 && middle >= count - 3;) {
        int spare = pool_reversal(&pools[middle - 1]);
        if (spare == 0) {
            middle--;
            continue;
        }
        for (int32_t i = middle - 1 + spare; i < count - 1; i++) {
            pools[i] = pools[i + 1];
        }
        middle = --count - 2;
    }
    return count;
}

void smooth_jitter(planner *p, point_list *line) {
    bool *is_jitter = find_jitter(p, line);
    pool *pools = NEW(p->scope, pool, line->count);
    int32_t count = 0;
    for (int32_t i = 0; i < line->count; i++) {
        const point *at = &line->items[i];
        double step =
            is_jitter[i] ? greater(point_distance(at[-1], at[0]), point_distance(at[0], at[1])) : 0;
        pools[count] = (pool){vec_of(*at), 1, lesser(step, 2 * snap_distance(p))};
        count = pool_latest(pools, count + 1);
    }
    for (int32_t i = 0; i < count; i++) {
        line->items[i] = point_nearest(pools[i].mean);
    }
    line->count = count;
    scope_free(p->scope, pools);
    scope_free(p->scope, is_jitter);
}
