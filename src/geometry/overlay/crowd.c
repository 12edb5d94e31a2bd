#include "geometry/overlay/crowd.h"

#include "geometry/box_tree.h"
#include "geometry/overlay/scan_lines.h"
#include "geometry/overlay/seal.h"

#include <stdlib.h>

/* A crowd has so many segments, of which a sample meet so many on average. Each meets itself and
 * its two neighbours. */
enum { FEWEST_SEGMENTS = 2000, SAMPLES = 256, CROWDED_CONTACTS = 5 };

/* Tests of segments, and steps of the walk, beyond a share for each segment. */
enum { SPARE_TESTS = 100000000, TESTS_EACH = 1000, SPARE_STEPS = 100000, STEPS_EACH = 4 };

/* The share `part / whole` of the way along a segment. */
typedef struct position {
    int32_t segment;
    int64_t part, whole;
} position;

typedef struct tracer {
    scope *scope;
    const segment *segments;
    box_tree tree;
    scan_lines lines;
    bool *passed; /* for each seed */
    int64_t tests_left, steps_left;
    point_list corners; /* of the loop so far */
    int32_t turns;      /* whole ones, to the left: 1 around a hole, and -1 around an island */

    /* The step in hand. */
    position from, to; /* on one segment */
    position onward;   /* where `to` is on the segment that leads on */
    bool is_first;     /* it may end where it begins */
    probe reach;
} tracer;

typedef struct contact_count {
    const segment *segments;
    segment sample;
    int64_t count;
} contact_count;

static void count_contact(void *context, int32_t other) {
    contact_count *c = context;
    segment a = c->sample, b = c->segments[other];
    c->count += sign_of(orient(a.from, a.to, b.from)) != sign_of(orient(a.from, a.to, b.to))
                    ? sign_of(orient(b.from, b.to, a.from)) != sign_of(orient(b.from, b.to, a.to))
                    : lies_on_segment(a.to, b.from, b.to);
}

/* It stops counting at `most`. */
static double mean_contacts(const box_tree *tree, const segment_list *segments, int most) {
    contact_count c = {.segments = segments->items};
    uint64_t random = 0;
    for (int i = 0; i < SAMPLES && c.count < (int64_t)SAMPLES * most; i++) {
        c.sample = segments->items[random_below(&random, segments->count)];
        box_tree_visit(tree, &(probe){vec_of(c.sample.from), vec_of(c.sample.to), 0}, count_contact,
                       &c);
    }
    return lesser((double)c.count / SAMPLES, most);
}

double crowd_contacts(scope *s, const segment_list *segments, int most) {
    if (segments->count < FEWEST_SEGMENTS) {
        return 0;
    }
    scope *scratch = scope_open(s);
    box_tree tree = box_tree_of_segments(scratch, segments->items, segments->count);
    double contacts = mean_contacts(&tree, segments, most);
    scope_close(scratch);
    return contacts;
}

/* Both numbers are below 2^60. */
static int compare_positions(position a, position b) {
    __int128 ahead = (__int128)a.part * b.whole - (__int128)b.part * a.whole;
    return (ahead > 0) - (ahead < 0);
}

static vec place_of(const tracer *t, position at) {
    segment e = t->segments[at.segment];
    return vec_between(vec_of(e.from), vec_of(e.to), (double)at.part / (double)at.whole);
}

static point direction_of(const tracer *t, position at) {
    return point_minus(t->segments[at.segment].to, t->segments[at.segment].from);
}

/* Back, right, straight on and left, in that order. */
static int rank_of_turn(point heading, point onward) {
    int64_t left = point_cross(heading, onward);
    return left == 0 && point_dot(heading, onward) < 0 ? -2 : sign_of(left);
}

static bool turns_more_left(point heading, point a, point b) {
    int ranks = rank_of_turn(heading, a) - rank_of_turn(heading, b);
    return ranks != 0 ? ranks > 0 : point_cross(b, a) > 0;
}

static void offer_turn(tracer *t, position at, position onward) {
    int order = compare_positions(at, t->to);
    if (order > 0 || compare_positions(at, t->from) < !t->is_first) {
        return;
    }
    if (order < 0 || t->onward.segment == NONE ||
        turns_more_left(direction_of(t, at), direction_of(t, onward), direction_of(t, t->onward))) {
        t->to = at;
        t->onward = onward;
        t->reach.to = place_of(t, at);
    }
}

/* Within a segment only a left turn counts, and at its end any way on. */
static void try_segment(void *context, int32_t other) {
    tracer *t = context;
    segment a = t->segments[t->from.segment], b = t->segments[other];
    point along = point_minus(b.to, b.from);
    int64_t tail = orient(a.from, a.to, b.from), head = orient(a.from, a.to, b.to);
    t->tests_left--;
    if (tail <= 0 && head > 0) {
        offer_turn(t, (position){t->from.segment, orient(b.from, b.to, a.from), head - tail},
                   (position){other, -tail, head - tail});
    } else if (tail >= 0 && head <= 0 && !point_equal(a.to, b.to) &&
               lies_on_segment(a.to, b.from, b.to)) {
        offer_turn(t, (position){t->from.segment, 1, 1},
                   (position){other, point_dot(point_minus(a.to, b.from), along),
                              point_dot(along, along)});
    }
}

/* Returns whether there is a way on. */
static bool find_turn(tracer *t) {
    t->to = (position){t->from.segment, 1, 1};
    t->onward.segment = NONE;
    t->reach = (probe){place_of(t, t->from), place_of(t, t->to), 0};
    box_tree_visit(&t->tree, &t->reach, try_segment, t);
    return t->onward.segment != NONE;
}

/* The lowest line that a downward segment has crossed by then. */
static int32_t line_reached(const tracer *t, position at) {
    segment e = t->segments[at.segment];
    int32_t drop = (int32_t)((__int128)(e.from.y - e.to.y) * at.part / at.whole);
    return scan_line_from(&t->lines, e.from.y - drop);
}

/* Marks the seeds on the step in hand. Returns the first that was passed before, or NONE. */
static int32_t pass_seeds(tracer *t) {
    if (direction_of(t, t->from).y >= 0) {
        return NONE;
    }
    int32_t last = line_reached(t, t->to);
    for (int32_t line = line_reached(t, t->from) - 1; line >= last; line--) {
        int32_t seed = scan_seed_at(&t->lines, (border_seed){t->from.segment, line});
        if (seed != NONE) {
            if (t->passed[seed]) {
                return seed;
            }
            t->passed[seed] = true;
        }
    }
    return NONE;
}

static bool heads_up(point direction) {
    return direction.y > 0 || (direction.y == 0 && direction.x > 0);
}

/* Turns are counted on the exact directions, since rounding may flatten a loop. Going back counts
 * as a right turn. */
static void add_corner(tracer *t) {
    point in = direction_of(t, t->to), out = direction_of(t, t->onward);
    int rank = rank_of_turn(in, out);
    if (rank != 0) {
        PUSH(t->scope, t->corners, point_nearest(place_of(t, t->to)));
        bool was_up = heads_up(in), is_up = heads_up(out);
        t->turns += rank > 0 ? !was_up && is_up : -(was_up && !is_up);
    }
}

/* Lists the corners. Returns whether the walk came back to its seed within the limits. */
static bool walk_from(tracer *t, int32_t seed) {
    border_seed start = t->lines.seeds.items[seed];
    segment e = t->segments[start.segment];
    t->from =
        (position){start.segment, e.from.y - scan_height(&t->lines, start.line), e.from.y - e.to.y};
    t->corners.count = t->turns = 0;
    t->passed[seed] = t->is_first = true;
    while (t->steps_left-- > 0 && t->tests_left > 0 && find_turn(t)) {
        int32_t met = pass_seeds(t);
        if (met != NONE) {
            return met == seed;
        }
        add_corner(t);
        t->from = t->onward;
        t->is_first = false;
    }
    return false;
}

static double area_of(const segment *loop, int32_t count) {
    __int128 twice = 0;
    for (int32_t i = 0; i < count; i++) {
        twice += point_cross(loop[i].from, loop[i].to);
    }
    return (double)twice / 2;
}

bool loop_runs_clockwise(const segment *loop, int32_t count) {
    return area_of(loop, count) < 0;
}

static void add_unless_pocket(scope *s, const tracer *t, loop_groups *outline) {
    segment_list *all = &outline->segments;
    int32_t first = all->count;
    for (int32_t i = 0; i < t->corners.count; i++) {
        point from = t->corners.items[i], to = t->corners.items[(i + 1) % t->corners.count];
        if (!point_equal(from, to)) {
            PUSH(s, *all, (segment){from, to, 1});
        }
    }
    double side = t->lines.spacing;
    if (all->count == first ||
        (t->turns > 0 && area_of(all->items + first, all->count - first) < side * side)) {
        all->count = first;
    } else {
        PUSH(s, outline->ends, all->count);
    }
}

static void add_untraced(scope *s, const tracer *t, const loop_groups *solids, segment_list *to) {
    for (int32_t solid = 0, first = 0; solid < solids->ends.count; solid++) {
        int32_t end = solids->ends.items[solid];
        bool is_traced = false;
        for (int32_t i = first; i < end && !is_traced; i++) {
            is_traced = scan_lines_cross(&t->lines, t->segments[i]);
        }
        for (int32_t i = first; i < end && !is_traced; i++) {
            PUSH(s, *to, t->segments[i]);
        }
        first = end;
    }
}

/* Lines as far apart as a segment rises on average cost about one crossing for each segment. The
 * ends of thin walls do not count. */
static bool trace(scope *s, tracer *t, const loop_groups *solids, loop_groups *outline) {
    int64_t count = solids->segments.count, rise = 0, counted = 0;
    for (int32_t i = 0; i < count; i++) {
        point span = point_minus(t->segments[i].to, t->segments[i].from);
        rise += abs(span.y);
        counted += abs(span.x) + abs(span.y) > SLIVER;
    }
    double mean = (double)rise / (double)(counted > 0 ? counted : count);
    int32_t spacing = (int32_t)clamp(mean, 1, WIDEST_POCKET);
    t->steps_left = SPARE_STEPS + STEPS_EACH * count;
    t->tests_left = SPARE_TESTS + TESTS_EACH * count - rise / spacing;
    if (t->tests_left <= 0) {
        return false;
    }
    t->lines = scan_lines_over(t->scope, solids, spacing);
    t->passed = NEW_ZEROED(t->scope, bool, t->lines.seeds.count);
    for (int32_t seed = 0; seed < t->lines.seeds.count; seed++) {
        if (!t->passed[seed]) {
            if (!walk_from(t, seed)) {
                return false;
            }
            add_unless_pocket(s, t, outline);
        }
    }
    add_untraced(s, t, solids, &outline->segments);
    return true;
}

loop_groups crowd_outline(scope *s, const loop_groups *solids) {
    loop_groups outline = {0};
    if (solids->segments.count < FEWEST_SEGMENTS) {
        return outline;
    }
    tracer t = {.scope = scope_open(s), .segments = solids->segments.items};
    t.tree = box_tree_of_segments(t.scope, t.segments, solids->segments.count);
    if (mean_contacts(&t.tree, &solids->segments, CROWDED_CONTACTS) < CROWDED_CONTACTS ||
        !trace(s, &t, solids, &outline)) {
        scope_free(s, outline.segments.items);
        outline = (loop_groups){0};
    }
    scope_close(t.scope);
    return outline;
}
